use devs_core::{pool::*, prelude::*};
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, servers: Pool<Server>, sink: Sink }
        couplings {
            generator.job -> servers.job via To::All;
            servers.done -> sink.job;
            //~^ `devs_core::pool::Sent<u32>` to a port that takes `u32`
        }
    }
}

fn main() {
    simulate::<Shop>();
}
