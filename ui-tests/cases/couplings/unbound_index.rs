use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, sinks: [Sink; 2] }
        couplings { generator.job -> sinks[i].job; }
        //~^ `i`
    }
}

fn main() {
    simulate::<Shop>();
}
