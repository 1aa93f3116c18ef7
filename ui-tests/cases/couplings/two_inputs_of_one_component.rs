use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, sink: Sink }
        couplings {
            generator.job -> sink.job;
            generator.job -> sink.urgent;
            //~^ `generator.job` reaches `sink` twice
        }
    }
}

fn main() {
    simulate::<Shop>();
}
