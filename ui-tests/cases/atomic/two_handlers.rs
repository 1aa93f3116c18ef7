use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(job: u32)]
pub struct Counter;

#[atomic]
impl Counter {
    #[on(job)]
    fn count(&mut self, _job: u32) {}

    #[on(job)]
    //~^ the input port `job` has two handlers, `count` and `log`
    fn log(&mut self, _job: u32) {}
}

fn main() {
    simulate::<Counter>();
}
