use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    #[parallel]
    pub struct Shop {
        components { a: Relay, b: Relay, c: Relay, d: Vec<Relay> }
        couplings {
            a.done -> b.job;
            b.done -> a.job;
            //~^ a -> b -> a
            c.done -> d[*].job;
            d[*].done -> c.job;
            //~^ c -> d[0] -> c
        }
    }
}

fn main() {
    simulate::<Shop>();
}
