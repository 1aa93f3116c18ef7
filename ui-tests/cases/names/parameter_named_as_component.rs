use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        parameters { sink: usize }
        //~^ `sink` is the name of both a parameter and a component
        components { generator: Generator, sink: Sink }
        couplings { generator.job -> sink.job; }
    }
}

fn main() {
    simulate::<Shop>();
}
