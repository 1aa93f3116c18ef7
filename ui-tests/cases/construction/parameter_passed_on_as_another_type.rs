use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    #[permit(unconnected)]
    pub struct Shop {
        parameters { service: f64 }
        components { server: Server { service } }
        //~^ mismatched types
    }
}

fn main() {
    simulate::<Shop>();
}
