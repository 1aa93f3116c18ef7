use devs_core::{pool::*, prelude::*};
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, servers: Pool<Server>, sink: Sink }
        couplings {
            generator.job -> servers[0].job;
            //~^ To::One
            servers.done -> sink.job via Sent::message;
        }
    }
}

fn main() {
    simulate::<Shop>();
}
