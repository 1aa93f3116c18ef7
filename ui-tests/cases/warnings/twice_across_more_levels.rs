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
    pub struct Front {
        outputs { left: u32, right: u32, both: u32, all[2]: u32 }
        components { doors: [Door; 2] }
        couplings {
            doors[*].left -> self.left;
            doors[1].right -> self.right;
            doors[0].left -> self.both;
            doors[0].right -> self.both;
            doors[0].left -> self.all[*];
        }
    }

    pub struct Back {
        inputs { job: u32, urgent: u32 }
        components { sink: Sink }
        couplings {
            self.job -> sink.job;
            self.urgent -> sink.urgent;
        }
    }

    pub struct Shop {
        components { front: Front, back: Back, a: Sink, b: Sink }
        couplings {
            front.left -> back.job;
            front.right -> back.urgent;
            //~^ reaches `back` twice
            front.both -> a.job;
            //~^ reaches `a` twice
            front.all[*] -> b.job;
            //~^ reaches `b` twice
        }
    }
}

fn main() {
    simulate::<Shop>();
}
