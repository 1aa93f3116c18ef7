use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(job, stop: ())]
//~^ the port `job` needs the type of its messages
pub struct Counter;

#[atomic]
impl Counter {
    #[on(job)]
    fn count(&mut self, _job: u32) {}

    #[on(stop)]
    fn stop(&mut self, (): ()) {}
}

fn main() {
    simulate::<Counter>();
}
