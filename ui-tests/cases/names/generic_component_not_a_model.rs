use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Line<T: Message> {
        inputs { job: T }
        components { queue: Option<T> }
        //~^ not a model
        couplings { self.job -> queue.job; }
    }
}

fn main() {
    simulate::<Line<u32>>();
}
