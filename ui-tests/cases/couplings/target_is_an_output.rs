use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, server: Server }
        couplings { generator.job -> server.done; }
        //~^ `done` is an output of `server`
    }
}

fn main() {
    simulate::<Shop>();
}
