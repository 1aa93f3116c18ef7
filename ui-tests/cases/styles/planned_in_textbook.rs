use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
pub struct Clock;

#[atomic]
impl Clock {
    fn time_advance(&self) -> Duration { Duration::from_secs(1) }

    fn planned(&mut self) -> Duration { Duration::from_secs(1) }
    //~^ `planned` belongs to the handler style
}

fn main() {
    simulate::<Clock>();
}
