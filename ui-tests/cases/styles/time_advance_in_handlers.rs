use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(job: u32)]
pub struct Clock;

#[atomic(handlers)]
impl Clock {
    fn time_advance(&self) -> Duration { Duration::from_secs(1) }
    //~^ `time_advance` belongs to the textbook style

    fn internal(&mut self) {}

    #[on(job)]
    fn reset(&mut self, _job: u32) {}
}

fn main() {
    simulate::<Clock>();
}
