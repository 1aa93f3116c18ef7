use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(job: u32)]
pub struct Counter;

#[atomic]
impl Counter {
    #[on(jbo)]
    //~^ did you mean `job`?
    fn count(&mut self, _job: u32) {}
}

fn main() {
    simulate::<Counter>();
}
