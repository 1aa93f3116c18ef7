#![deny(warnings)]

use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Stage<T: Message> {
        inputs { job: T, spare: T }
        outputs { done: T }
        components {
            first: Relay<T>,
            second: Relay<T>,
            //~^ nothing feeds the input `job` of this `Relay`
        }
        couplings {
            self.job -> first.job;
            self.spare -> first.job;
            second.done -> self.done;
        }
    }
}

coupled! {
    pub struct Shop {
        components {
            door: Generator,
            stages: Vec<Stage<u32>>,
            //~^ nothing feeds the input `spare` of this `Stage`
        }
        couplings { door.job -> stages[*].job; }
    }
}

fn main() {
    simulate::<Shop>();
}
