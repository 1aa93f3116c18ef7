use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { a: [Server; 3], b: Vec<Server>, c: [Server; 3] }
        couplings {
            a[1].done -> a[1].job;
            //~^ `a[1]` is coupled to itself
            b[i].done -> b[i].job;
            //~^ an element of `b` is coupled to itself
            c[0].done -> c[*].job;
            //~^ `c[0]` is coupled to itself
        }
    }
}

fn main() {
    simulate::<Shop>();
}
