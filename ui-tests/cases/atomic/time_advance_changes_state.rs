use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
pub struct Clock;

#[atomic]
impl Clock {
    fn time_advance(&mut self) -> Duration { Duration::from_secs(1) }
    //~^ `time_advance` must take `&self`

    fn internal(&mut self) {}
}

fn main() {
    simulate::<Clock>();
}
