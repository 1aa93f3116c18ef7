use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[output(job: u32)]
pub struct Source;

#[atomic(handlers)]
impl Source {
    fn planned(&mut self, out: &mut impl SourceOutbox) -> Duration {
        out.jobs(1);
        //~^ `job`
        Duration::INFINITY
    }

    fn initialize(&mut self) -> Duration { Duration::ZERO }
}

fn main() {
    simulate::<Source>();
}
