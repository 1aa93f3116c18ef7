use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    #[parallel]
    pub struct Stage {
        inputs { job: u32 }
        components { sink: Sink }
        couplings { self.job -> sink.job; }
    }
}

coupled! {
    pub struct Line {
        inputs { job: u32 }
        components { stages: Vec<Stage> }
        //~^ is `#[parallel]`, but `Line` is Classic
        couplings { self.job -> stages[*].job; }
    }
}

coupled! {
    pub struct Shop {
        components { generator: Generator, line: Line }
        couplings { generator.job -> line.job; }
    }
}

fn main() {
    simulate::<Shop>();
}
