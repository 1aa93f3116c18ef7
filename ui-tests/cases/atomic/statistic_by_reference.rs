use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
pub struct Clock(Tally);

#[atomic]
impl Clock {
    #[statistic]
    fn waits(&self) -> &Tally { &self.0 }
    //~^ must return a value, not a reference
}

fn main() {
    simulate::<Clock>();
}
