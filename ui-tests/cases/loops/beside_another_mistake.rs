use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { first: Relay, second: Relay, sink: Sink }
        couplings {
            first.done -> second.job;
            second.done -> first.job;
            //~^ first -> second -> first
            second.done -> sink.jbo;
            //~^ `sink` has no input port `jbo`
        }
    }
}

fn main() {
    simulate::<Shop>();
}
