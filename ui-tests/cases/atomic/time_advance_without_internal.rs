use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
pub struct Clock;

#[atomic]
impl Clock {
    fn time_advance(&self) -> Duration { Duration::from_secs(1) }
    //~^ `Clock` has `time_advance` but no `internal`
}

fn main() {
    simulate::<Clock>();
}
