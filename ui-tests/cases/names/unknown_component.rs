use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, sink: Sink }
        couplings { genrator.job -> sink.job; }
        //~^ did you mean `generator`?
    }
}

fn main() {
    simulate::<Shop>();
}
