use devs_core::{pool::*, prelude::*};
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, servers: Pool<Server>, sink: Sink }
        couplings {
            generator.job -> servers.job via To::All;
            servers.done -> sink.job via Sent::message;
        }
        statistics { wait: f64 = servers.wait.mean() }
        //~^ read it as in `servers.members.mean("wait")`
    }
}

fn main() {
    simulate::<Shop>();
}
