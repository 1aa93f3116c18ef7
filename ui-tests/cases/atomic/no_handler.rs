use devs_core::prelude::*;
use ui_tests::*;

#[derive(Model)]
#[input(job: u32, reset: ())]
pub struct Counter;

#[atomic]
impl Counter {
//~^ the input port `reset` of `Counter` has no handler
    #[on(job)]
    fn count(&mut self, _job: u32) {}
}

coupled! {
    pub struct Shop {
        components { generator: Generator, #[permit(unfed)] counter: Counter }
        couplings { generator.job -> counter.job; }
    }
}

fn main() {
    simulate::<Shop>();
}
