use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components {
            generator: Generator,
            sink: Sink,
            sink: Sink,
            //~^ the component `sink` is declared twice
        }
        couplings { generator.job -> sink.job; }
    }
}

fn main() {
    simulate::<Shop>();
}
