use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[output(job: u32)]
pub struct Source;

#[atomic]
impl Source {
//~^ `Source` has the output port `job`, but nothing sends on it
    fn time_advance(&self) -> Duration { Duration::from_secs(1) }

    fn internal(&mut self) {}
}

fn main() {
    simulate::<Source>();
}
