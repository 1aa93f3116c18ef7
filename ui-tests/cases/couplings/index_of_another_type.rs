use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { servers: Vec<Server> }
        couplings { servers[i].done -> servers[i as f64 / 2.0].job; }
        //~^ must be an integer
    }
}

fn main() {
    simulate::<Shop>();
}
