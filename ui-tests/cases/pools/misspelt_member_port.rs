use devs_core::{pool::*, prelude::*};
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, servers: Pool<Server>, sink: Sink }
        couplings {
            generator.job -> servers.jobs via To::All;
            //~^ did you mean `job`?
            servers.done -> sink.job via Sent::message;
        }
    }
}

fn main() {
    simulate::<Shop>();
}
