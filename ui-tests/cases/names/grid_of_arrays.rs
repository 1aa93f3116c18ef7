use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, sinks: [[Sink; 2]; 2] }
        //~^ not a model
        couplings { generator.job -> sinks[*].job; }
    }
}

fn main() {
    simulate::<Shop>();
}
