use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(job: u32)]
pub struct Counter;

#[atomic(handlers)]
impl Counter {
    #[on(job)]
    fn count(&mut self, _job: u32) {}
    //~^ `count` must return a duration
}

fn main() {
    simulate::<Counter>();
}
