use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
pub struct Clock;

#[atomic]
impl Clock {
    fn init(&mut self) {}
}

#[atomic]
//~^ Clock
impl Clock {
    fn finalize(&mut self) {}
}

fn main() {
    simulate::<Clock>();
}
