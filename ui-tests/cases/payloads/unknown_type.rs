use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(job: Jbo)]
//~^ `Jbo`
pub struct Counter;

#[atomic]
impl Counter {
    fn external(&mut self, _inbox: &CounterInbox) {}
}

fn main() {
    simulate::<Counter>();
}
