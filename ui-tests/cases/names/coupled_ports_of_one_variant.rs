use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Stage {
        inputs { lane_1: u32, lane1: u32 }
        //~^ both give the name `Lane1`
        components { sink: Sink }
        couplings {
            self.lane_1 -> sink.job;
            self.lane1 -> sink.urgent;
        }
    }
}

coupled! {
    pub struct Shop {
        components { generator: Generator, #[permit(unfed)] stage: Stage }
        couplings { generator.job -> stage.lane1; }
    }
}

fn main() {
    simulate::<Shop>();
}
