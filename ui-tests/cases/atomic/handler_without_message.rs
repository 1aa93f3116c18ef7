use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(tick: ())]
pub struct Counter;

#[atomic]
impl Counter {
    #[on(tick)]
    fn count(&mut self) {}
    //~^ `count` must take the message
}

fn main() {
    simulate::<Counter>();
}
