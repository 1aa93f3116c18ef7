use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    #[parallel]
    pub struct Stage<T: Message> {
        inputs { job: T }
        components { relay: Relay<T> }
        couplings { self.job -> relay.job; }
    }
}

coupled! {
    pub struct Line<T: Message> {
        inputs { job: T }
        components { stage: Stage<T> }
        //~^ is `#[parallel]`, but `Line` is Classic
        couplings { self.job -> stage.job; }
    }
}

fn main() {
    simulate::<Line<u32>>();
}
