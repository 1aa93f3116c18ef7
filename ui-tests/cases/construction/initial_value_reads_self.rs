use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
pub struct Clock {
    #[parameter]
    period: Duration,
    #[initial(self.period)]
    //~^ cannot read `self`
    left: Duration,
}

#[atomic]
impl Clock {}

fn main() {
    simulate::<Clock>();
}
