use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, sink: Sink }
        couplings {
            generator.job -> sink.job;
            generator.job -> sink.job;
            //~^ `generator.job -> sink.job` is written twice
        }
    }
}

fn main() {
    simulate::<Shop>();
}
