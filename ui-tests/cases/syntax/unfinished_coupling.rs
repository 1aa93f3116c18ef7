use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, sink: Sink }
        couplings {
            generator.job -> sink.
            //~^ port
        }
    }
}

fn main() {
    simulate::<Shop>();
}
