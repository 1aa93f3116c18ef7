use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, server: Server, sink: Sink }
        couplings {
            generator.job -> server.job;
            server.done -> sink.job;
        }
        select {
            [server, generator];
            [generator, sink, server];
            //~^ can never apply
        }
    }
}

fn main() {
    simulate::<Shop>();
}
