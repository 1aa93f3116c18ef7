use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    #[parallel]
    pub struct Shop {
        components { generator: Generator, sink: Sink }
        couplings { generator.job -> sink.job; }
        select {}
        //~^ a parallel model has no `select`
    }
}

fn main() {
    simulate::<Shop>();
}
