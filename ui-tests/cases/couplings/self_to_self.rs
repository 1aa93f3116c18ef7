use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Wire {
        inputs { job: u32 }
        outputs { done: u32 }
        couplings { self.job -> self.done; }
        //~^ straight to its output
    }
}

fn main() {
    simulate::<Wire>();
}
