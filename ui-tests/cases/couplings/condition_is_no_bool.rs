use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { servers: Vec<Server> }
        couplings { servers[i].done -> servers[i + 1].job if i + 1; }
        //~^ expected `bool`
    }
}

fn main() {
    simulate::<Shop>();
}
