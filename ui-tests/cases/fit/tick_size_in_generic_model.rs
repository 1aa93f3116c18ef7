use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    #[time_base(Picos)]
    pub struct Line<T: Message> {
        inputs { job: T }
        components { relay: Relay<T> }
        //~^ `Nanos`
        couplings { self.job -> relay.job; }
    }
}

fn main() {
    simulate::<Line<u32>>();
}
