use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Farm<const N: usize> {
        components { generator: Generator, sinks: [Sink; N] }
        couplings { generator.job -> sinks[*].jbo; }
        //~^ did you mean `job`?
    }
}

fn main() {
    simulate::<Farm<2>>();
}
