use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, sinks: [Sink; 2] }
        couplings { generator.job -> sinks[2].job; }
        //~^ `sinks[2]` is out of range
    }
}

fn main() {
    simulate::<Shop>();
}
