use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { generator: Generator, sink: Sink }
        couplings { generator.job -> sink.job; }
        statistics { served: usize = sink.cuont }
        //~^ `sink` has no statistic `cuont`
    }
}

fn main() {
    simulate::<Shop>();
}
