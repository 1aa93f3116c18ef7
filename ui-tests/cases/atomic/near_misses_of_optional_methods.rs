use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(job: u32)]
#[output(done: u32)]
pub struct Clock;

#[atomic]
impl Clock {
    fn inti(&mut self) {}
    //~^ did you mean `init`?

    fn time_advance(&self) -> Duration { Duration::from_secs(1) }

    fn ouput(&self, out: &mut impl ClockOutbox) { out.done(1) }
    //~^ did you mean `output`?

    fn internal(&mut self) {}

    fn extrenal(&mut self, _inbox: &ClockInbox) {}
    //~^ did you mean `external`?
}

fn main() {
    simulate::<Clock>();
}
