use devs_core::prelude::*;
use ui_tests::*;

fn main() {
    coupled! {
        struct Shop {
            components { generator: Generator, relay: Relay<u32> }
            couplings { generator.job -> relay.jab; }
            //~^ did you mean `job`?
        }
    }
    simulate::<Shop>();
}
