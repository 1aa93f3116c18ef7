use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        inputs { job: u64 }
        outputs { done: u16 }
        components { servers: Vec<Server>, spare: Server }
        couplings {
            self.job -> servers[*].job;
            //~^ `u64` to a port that takes `u32`
            self.job -> spare.job;
            //~^ `u64` to a port that takes `u32`
            servers[*].done -> self.done;
            //~^ `u32` to a port that takes `u16`
        }
    }
}

fn main() {
    simulate::<Shop>();
}
