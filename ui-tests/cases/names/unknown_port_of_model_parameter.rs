use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Fed<M: Model> {
        components { generator: Generator, inner: M }
        couplings { generator.job -> inner.job; }
    }
}

coupled! {
    pub struct Shop {
        components {
            #[permit(unconnected)]
            fed: Fed<Printer>,
            //~^ `job`
        }
    }
}

fn main() {
    simulate::<Shop>();
}
