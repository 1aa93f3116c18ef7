use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
pub struct Clock;

#[atomic]
impl Clock {
    fn time_advance(&self) -> f64 { 1.5 }
    //~^ `f64`

    fn internal(&mut self) {}
}

fn main() {
    simulate::<Clock>();
}
