use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
pub struct Clock;

#[atomic]
impl Clock {
    fn time_advance(&self, cx: &mut Context) -> Duration {
    //~^ `time_advance`
        Duration::from_secs_f64(cx.rng().exponential(1.0))
    }

    fn internal(&mut self) {}
}

fn main() {
    simulate::<Clock>();
}
