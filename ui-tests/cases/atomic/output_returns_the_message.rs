use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[output(job: u32)]
pub struct Source;

#[atomic]
impl Source {
    fn time_advance(&self) -> Duration { Duration::from_secs(1) }

    fn output(&self) -> u32 { 1 }
    //~^ it sends through its outbox

    fn internal(&mut self) {}
}

fn main() {
    simulate::<Source>();
}
