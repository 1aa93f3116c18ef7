use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(job: u32, job: u64)]
//~^ the input port `job` is declared twice
pub struct Counter;

#[atomic]
impl Counter {
    #[on(job)]
    fn count(&mut self, _job: u32) {}
}

fn main() {
    simulate::<Counter>();
}
