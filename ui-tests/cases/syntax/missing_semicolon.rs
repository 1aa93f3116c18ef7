use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, server: Server, sink: Sink }
        couplings {
            generator.job -> server.job
            //~^ expected `;`
            server.done -> sink.job;
        }
    }
}

fn main() {
    simulate::<Shop>();
}
