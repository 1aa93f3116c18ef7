use devs_core::prelude::*;
use ui_tests::*;

pub struct Ledger;

coupled! {
    pub struct Shop {
        components {
            generator: Generator,
            ledger: Ledger,
            //~^ `Ledger`, which is not a model
        }
        couplings { generator.job -> ledger.job; }
    }
}

fn main() {
    simulate::<Shop>();
}
