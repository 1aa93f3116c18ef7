use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, sink: Sink }
        couplings { generator.job -> sink.jbo; }
        //~^ did you mean `job`?
    }
}

fn main() {
    simulate::<Shop>();
}
