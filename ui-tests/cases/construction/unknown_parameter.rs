use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components {
            generator: Generator,
            server: Server { servise: Duration::from_secs(1) },
            //~^ service
        }
        couplings { generator.job -> server.job; }
    }
}

fn main() {
    simulate::<Shop>();
}
