use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(job: u32)]
pub struct Counter;

#[atomic]
impl Counter {
    #[on(job)]
    //~^ two handlers, `external` and `count`
    fn count(&mut self, _job: u32) {}

    fn external(&mut self, _inbox: &CounterInbox) {}
}

fn main() {
    simulate::<Counter>();
}
