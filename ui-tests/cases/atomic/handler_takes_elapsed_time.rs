use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(job: u32)]
pub struct Counter;

#[atomic]
impl Counter {
    #[on(job)]
    //~^ cx.elapsed()
    fn count(&mut self, _job: u32, _elapsed: Duration) {}
}

fn main() {
    simulate::<Counter>();
}
