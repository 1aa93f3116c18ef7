use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Stage {
        inputs { job: u32 }
        components { log: String }
        //~^ `String`, which is not a model
        couplings { self.job -> log.line; }
    }
}

coupled! {
    pub struct Shop {
        components { generator: Generator, stage: Stage }
        couplings { generator.job -> stage.jobs; }
        //~^ `stage` has no input port `jobs`
    }
}

fn main() {
    simulate::<Shop>();
}
