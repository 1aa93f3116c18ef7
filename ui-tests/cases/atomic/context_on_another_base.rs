use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[time_base(Picos)]
pub struct Clock;

#[atomic]
impl Clock {
    fn init(&mut self, _cx: &mut Context) {}
    //~^ Picos
}

fn main() {
    simulate::<Clock>();
}
