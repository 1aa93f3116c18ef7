#![deny(warnings)]

use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components {
            door: Generator,
            valve: Valve,
            //~^ nothing feeds the input `open` of this `Valve`
        }
        couplings {
            door.job -> valve.job;
            #[permit(repeated_delivery)]
            door.job -> valve.shut;
        }
    }
}

fn main() {
    simulate::<Shop>();
}
