use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, sink: Snik }
        //~^ `Snik`
        couplings { generator.job -> sink.job; }
    }
}

fn main() {
    simulate::<Shop>();
}
