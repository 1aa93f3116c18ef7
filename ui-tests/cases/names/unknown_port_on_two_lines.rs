use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, a: Sink, b: Sink }
        couplings {
            generator.jobs -> a.job;
            //~^ `generator` has no output port `jobs`
            generator.jobs -> b.job;
            //~^ `generator` has no output port `jobs`
        }
    }
}

fn main() {
    simulate::<Shop>();
}
