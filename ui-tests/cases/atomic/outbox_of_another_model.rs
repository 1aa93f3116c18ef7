use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[output(job: u32)]
pub struct Source;

#[atomic(handlers)]
impl Source {
    fn planned(&mut self, out: &mut impl GeneratorOutbox) -> Duration {
    //~^ only the methods of `Generator` can take `GeneratorOutbox`
        out.job(1);
        Duration::INFINITY
    }

    fn initialize(&mut self) -> Duration { Duration::ZERO }
}

fn main() {
    simulate::<Source>();
}
