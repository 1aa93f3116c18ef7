use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Tree {
        inputs { job: u32 }
        components { children: Vec<Tree> }
        //~^ `Tree` contains itself
        couplings { self.job -> children[*].job; }
    }
}

fn main() {
    simulate::<Tree>();
}
