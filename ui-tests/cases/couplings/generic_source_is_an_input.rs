use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Line<T: Message> {
        outputs { done: T }
        components { relay: Relay<T> }
        couplings { relay.job -> self.done; }
        //~^ `job` is an input of `relay`
    }
}

fn main() {
    simulate::<Line<u32>>();
}
