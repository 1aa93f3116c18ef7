use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        components { server: Server }
        couplings { server.done -> server.job; }
        //~^ `server` is coupled to itself
    }
}

fn main() {
    simulate::<Shop>();
}
