use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Line<T: Message> {
        inputs { job: T }
        components { relay: Relay<T> }
        couplings { self.job -> relay.jbo; }
        //~^ did you mean `job`?
    }
}

fn main() {
    simulate::<Line<u32>>();
}
