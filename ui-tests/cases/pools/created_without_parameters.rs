use devs_core::{pool::*, prelude::*};
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, servers: Pool<Server>, sink: Sink }
        couplings {
            generator.job -> servers.job via To::All;
            servers.done -> sink.job via Sent::message;
            servers.removed -> servers.create;
            //~^ to a port that takes `New<ServerParameters>`
        }
    }
}

fn main() {
    simulate::<Shop>();
}
