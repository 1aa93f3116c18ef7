use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Back {
        inputs { job: u32 }
        components { sinks: [Sink; 2] }
        couplings { self.job -> sinks[*].job; }
        statistics {
            first: usize = sinks[0].cont,
            //~^ did you mean `count`?
            all: usize = sinks.iter().skip(1).map(|sink| sink.total).sum(),
            //~^ it has `count`
        }
    }

    pub struct Shop {
        components { generator: Generator, back: Back }
        couplings { generator.job -> back.job; }
        statistics { count: usize = back.count }
        //~^ put `count` in the `statistics` block of `Back`
    }
}

fn main() {
    simulate::<Shop>();
}
