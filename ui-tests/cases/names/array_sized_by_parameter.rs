use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        parameters { count: usize }
        components { generator: Generator, sinks: [Sink; count] }
        //~^ `count` is not
        couplings { generator.job -> sinks[*].job; }
    }
}

fn main() {
    simulate::<Shop>();
}
