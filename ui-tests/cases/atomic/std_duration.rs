use std::time::Duration;

use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(reset: ())]
pub struct Clock;

#[atomic]
impl Clock {
    fn time_advance(&self) -> Duration { Duration::from_secs(1) }
    //~^ std::time::Duration

    fn internal(&mut self) {}

    #[on(reset)]
    fn reset(&mut self, (): ()) {}
}

fn main() {
    simulate::<Clock>();
}
