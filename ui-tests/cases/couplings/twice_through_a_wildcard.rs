use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    #[parallel]
    pub struct Shop {
        components { generator: Generator, sinks: [Sink; 2] }
        couplings {
            generator.job -> sinks[*].job;
            generator.job -> sinks[1].job;
            //~^ repeats a link
        }
    }
}

fn main() {
    simulate::<Shop>();
}
