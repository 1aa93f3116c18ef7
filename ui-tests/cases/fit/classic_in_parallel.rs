use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Stage {
        inputs { job: u32 }
        components { sink: Sink }
        couplings { self.job -> sink.job; }
    }
}

coupled! {
    #[parallel]
    pub struct Shop {
        components { generator: Generator, stage: Stage }
        //~^ is Classic, but `Shop` is `#[parallel]`
        couplings { generator.job -> stage.job; }
    }
}

fn main() {
    simulate::<Shop>();
}
