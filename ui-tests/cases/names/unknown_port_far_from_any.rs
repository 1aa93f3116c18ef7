use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, sinks: Vec<Sink> }
        couplings { generator.job -> sinks[*].customer; }
        //~^ its input ports are: `job`, `urgent`
    }
}

fn main() {
    simulate::<Shop>();
}
