use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, sink: Sink }
        couplings { generator.job -> sink.job; }
        select { [snik, generator]; }
        //~^ did you mean `sink`?
    }
}

fn main() {
    simulate::<Shop>();
}
