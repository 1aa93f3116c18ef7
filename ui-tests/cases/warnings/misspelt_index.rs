#![deny(warnings)]

use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        parameters { last: usize = 3 }
        outputs { job: u32 }
        components { doors: [Generator; 4] }
        couplings { doors[lats].job -> self.job; }
        //~^ did you mean `last`?
    }
}

fn main() {
    simulate::<Shop>();
}
