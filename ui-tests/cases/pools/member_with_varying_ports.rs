use devs_core::{pool::*, prelude::*};
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, routers: Pool<devs_core::blocks::Router<u32>> }
        //~^ cannot pass on the ports of `Router`
        couplings {
            generator.job -> routers.job via To::All;
        }
    }
}

fn main() {
    simulate::<Shop>();
}
