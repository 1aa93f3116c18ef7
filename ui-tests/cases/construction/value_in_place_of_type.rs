use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator::default(), sink: Sink }
        //~^ write `generator: Type = Generator::default()`
        couplings { generator.job -> sink.job; }
    }
}

fn main() {
    simulate::<Shop>();
}
