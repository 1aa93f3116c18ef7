use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { first: Relay, second: Relay }
        couplings {
            first.done -> second.job;
            second.done -> first.job;
            //~^ zero-delay loop: first -> second -> first
        }
    }
}

fn main() {
    simulate::<Shop>();
}
