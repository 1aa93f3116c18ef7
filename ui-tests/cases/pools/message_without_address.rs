use devs_core::{pool::*, prelude::*};
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, servers: Pool<Server>, sink: Sink }
        couplings {
            generator.job -> servers.job;
            //~^ carries `u32` to a port that takes `devs_core::pool::To<u32>`
            servers.done -> sink.job via Sent::message;
        }
    }
}

fn main() {
    simulate::<Shop>();
}
