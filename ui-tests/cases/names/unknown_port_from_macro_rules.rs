use devs_core::prelude::*;
use ui_tests::*;

macro_rules! pair {
    ($name:ident: $from:ty, $output:ident => $to:ty, $input:ident) => {
        coupled! {
            pub struct $name {
                components { first: $from, second: $to }
                couplings { first.$output -> second.$input; }
            }
        }
    };
}

pair!(Shop: Generator, job => Sink, jbo);
//~^ `second` has no input port `jbo`

fn main() {
    simulate::<Shop>();
}
