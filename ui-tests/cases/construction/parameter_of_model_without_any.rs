use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components {
            generator: Generator { next: 3 },
            //~^ `Generator` has no parameters, so `next` cannot be set here
            sink: Sink,
        }
        couplings { generator.job -> sink.job; }
    }
}

fn main() {
    simulate::<Shop>();
}
