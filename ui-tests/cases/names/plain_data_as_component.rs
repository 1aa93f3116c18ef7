use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components {
            generator: Generator,
            sink: Sink,
            #[permit(unconnected)]
            rate: f64 = 1.5,
            //~^ `f64`, which is not a model
        }
        couplings { generator.job -> sink.job; }
    }
}

fn main() {
    simulate::<Shop>();
}
