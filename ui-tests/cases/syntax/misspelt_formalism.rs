use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    #[paralel]
    //~^ did you mean `parallel`?
    pub struct Shop {
        components { generator: Generator, sink: Sink }
        couplings { generator.job -> sink.job; }
    }
}

fn main() {
    simulate::<Shop>();
}
