use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { server: Server, sink: Sink }
        couplings { server.job -> sink.job; }
        //~^ `job` is an input of `server`
    }
}

fn main() {
    simulate::<Shop>();
}
