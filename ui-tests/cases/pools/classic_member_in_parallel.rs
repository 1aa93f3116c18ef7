use devs_core::{pool::*, prelude::*};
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
        components { generator: Generator, stages: Pool<Stage> }
        //~^ is Classic, but `Shop` is `#[parallel]`
        couplings {
            generator.job -> stages.job via To::All;
        }
    }
}

fn main() {
    simulate::<Shop>();
}
