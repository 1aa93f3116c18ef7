use devs_core::prelude::*;
use ui_tests::*;

pub struct Score;

#[derive(Model)]
pub struct Clock;

#[atomic]
impl Clock {
    #[statistic]
    fn score(&self) -> Score { Score }
    //~^ `Score`
}

fn main() {
    simulate::<Clock>();
}
