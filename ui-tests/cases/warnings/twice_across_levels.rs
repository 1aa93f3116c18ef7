#![deny(warnings)]

use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Door {
        outputs { left: u32, right: u32 }
        components { generator: Generator }
        couplings {
            generator.job -> self.left;
            generator.job -> self.right;
        }
    }
}

coupled! {
    pub struct Shop {
        components { door: Door, sink: Sink }
        couplings {
            door.left -> sink.job;
            door.right -> sink.job;
            //~^ an output inside `door` reaches `sink` twice
        }
    }
}

fn main() {
    simulate::<Shop>();
}
