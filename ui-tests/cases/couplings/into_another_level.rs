use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, stage: Sink }
        couplings { generator.job -> stage.sink.job; }
        //~^ a coupling cannot reach inside `stage`
    }
}

fn main() {
    simulate::<Shop>();
}
