use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(job: u32)]
pub struct Counter;

#[atomic]
impl Counter {
    #[on(job)]
    fn count(&mut self, _job: String) {}
    //~^ `String`, but its port carries `u32`
}

fn main() {
    simulate::<Counter>();
}
