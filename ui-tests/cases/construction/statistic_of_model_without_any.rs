use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, server: Server }
        couplings { generator.job -> server.job; }
        statistics { served: u64 = server.served }
        //~^ `server` has no statistic `served`
    }
}

fn main() {
    simulate::<Shop>();
}
