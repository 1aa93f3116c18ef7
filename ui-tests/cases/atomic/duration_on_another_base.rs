use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[time_base(Picos)]
pub struct Clock;

#[atomic]
impl Clock {
    fn time_advance(&self) -> Duration { Duration::from_secs(1) }
    //~^ Picos

    fn internal(&mut self) {}
}

fn main() {
    simulate::<Clock>();
}
