#![deny(warnings)]

use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components {
            generator: Generator,
            sink: Sink,
            spare: Server,
            //~^ no coupling touches the component `spare`
        }
        couplings { generator.job -> sink.job; }
    }
}

fn main() {
    simulate::<Shop>();
}
