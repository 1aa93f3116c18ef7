use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, sink: Sink }
        couplings { generator.job -> sink.job; }
        select { [sink, generator, sink]; }
        //~^ `sink` is named twice
    }
}

fn main() {
    simulate::<Shop>();
}
