use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        outputs { done: u32 }
        components { server: Server }
        couplings { self.done -> server.done; }
        //~^ `self.done` is an output of this model
    }
}

fn main() {
    simulate::<Shop>();
}
