#![deny(warnings)]

use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        constants { i: usize = 1 }
        outputs { a: u32, b: String }
        components { doors: [Generator; 4] }
        couplings {
            doors[i].job -> self.a if i < 2;
            //~^ `i` is a constant
            doors[i].job -> self.b via |job| format!("{i}: {job}");
            //~^ `i` is a constant
        }
    }
}

fn main() {
    simulate::<Shop>();
}
