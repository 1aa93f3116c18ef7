use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
pub struct Clock;

#[atomic]
impl Clock {
    fn time_advanc(&self) -> Duration { Duration::from_secs(1) }
    //~^ did you mean `time_advance`?

    fn internal(&mut self) {}
}

fn main() {
    simulate::<Clock>();
}
