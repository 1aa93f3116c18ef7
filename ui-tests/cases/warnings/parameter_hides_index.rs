#![deny(warnings)]

use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        parameters { k: usize = 2 }
        components { door: Generator, router: Router, sinks: [Sink; 4] }
        couplings {
            door.job -> router.job;
            router.to[k] -> sinks[k].job;
            //~^ `k` is a parameter
        }
    }
}

fn main() {
    simulate::<Shop>();
}
