use devs_core::prelude::*;
use ui_tests::*;

mod stage {
    use super::*;

    coupled! {
        pub struct Stage {
            inputs { job: u32 }
            components { sink: Sink }
            couplings { self.job -> sink.job; }
        }
    }
}

coupled! {
    pub struct Shop {
        components { generator: Generator, stages: [stage::Stage; 2] }
        couplings { generator.job -> stages[1].urgent; }
        //~^ `stages` has no input port `urgent`
    }
}

fn main() {
    simulate::<Shop>();
}
