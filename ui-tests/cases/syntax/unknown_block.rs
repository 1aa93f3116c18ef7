use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, sink: Sink }
        connections { generator.job -> sink.job; }
        //~^ `coupled!` has no block `connections`
    }
}

fn main() {
    simulate::<Shop>();
}
