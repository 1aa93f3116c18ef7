use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, sink: Sink }
        couplings { sink.job -> generator.job; }
        //~^ backwards
    }
}

fn main() {
    simulate::<Shop>();
}
