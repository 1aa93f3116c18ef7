#![deny(warnings)]

use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        parameters { tap: Option<usize> = Some(2) }
        inputs { job: u32 }
        outputs { a: u32, b: u32, c: u32 }
        components { doors: [Generator; 4], router: Router }
        couplings {
            self.job -> router.job;
            router.to[k] -> self.a;
            //~^ write `[*]`
            doors[dor].job -> self.b for door in 0..2 if door > 0;
            //~^ did you mean `door`?
            doors[tapp].job -> self.c if let Some(tap) = tap if tap > 0;
            //~^ did you mean `tap`?
        }
    }
}

fn main() {
    simulate::<Shop>();
}
