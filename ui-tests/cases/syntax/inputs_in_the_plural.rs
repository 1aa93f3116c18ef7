use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[inputs(job: u32)]
//~^ input
pub struct Counter;

#[atomic]
impl Counter {
    #[on(job)]
    fn count(&mut self, _job: u32) {}
}

fn main() {
    simulate::<Counter>();
}
