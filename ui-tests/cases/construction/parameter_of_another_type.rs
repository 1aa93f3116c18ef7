use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components {
            generator: Generator,
            server: Server { service: 1.5 },
            //~^ mismatched types
        }
        couplings { generator.job -> server.job; }
    }
}

fn main() {
    simulate::<Shop>();
}
