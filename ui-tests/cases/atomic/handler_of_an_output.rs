use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[output(job: u32)]
pub struct Source;

#[atomic(handlers)]
impl Source {
    #[on(job)]
    //~^ `job` is an output of `Source`
    fn hear(&mut self, _job: u32) -> Duration { Duration::INFINITY }

    fn planned(&mut self, _out: &mut impl SourceOutbox) -> Duration { Duration::INFINITY }
}

fn main() {
    simulate::<Source>();
}
