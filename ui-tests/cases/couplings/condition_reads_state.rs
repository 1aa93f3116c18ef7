use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, sink: Sink }
        couplings { generator.job -> sink.job if sink.jobs.len() < 3; }
        //~^ cannot look inside `sink`
    }
}

fn main() {
    simulate::<Shop>();
}
