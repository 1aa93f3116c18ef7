use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(job: u32)]
pub struct Counter;

#[atomic]
impl Counter {
    fn external(&mut self, _inbox: &SinkInbox) {}
    //~^ CounterInbox
}

fn main() {
    simulate::<Counter>();
}
