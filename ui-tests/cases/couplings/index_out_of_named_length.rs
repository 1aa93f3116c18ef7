use devs_core::prelude::*;
use ui_tests::*;

const SINKS: usize = 2;

coupled! {
    pub struct Shop {
        components { generator: Generator, sinks: [Sink; SINKS] }
        couplings { generator.job -> sinks[SINKS].job; }
        //~^ `sinks[2]` is out of range
        select { [sinks[7], generator]; }
        //~^ `sinks[7]` is out of range
    }
}

fn main() {
    simulate::<Shop>();
}
