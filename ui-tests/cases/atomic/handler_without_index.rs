use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(lane[2]: u32)]
pub struct Counter;

#[atomic]
impl Counter {
    #[on(lane)]
    //~^ its handler also takes the index
    fn count(&mut self, _job: u32) {}
}

fn main() {
    simulate::<Counter>();
}
