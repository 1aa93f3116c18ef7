use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
pub struct Clock;

#[atomic(handler)]
//~^ did you mean `handlers`?
impl Clock {
    fn planned(&mut self) -> Duration { Duration::INFINITY }
}

fn main() {
    simulate::<Clock>();
}
