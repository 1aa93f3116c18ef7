use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Ring {
        inputs { job: u32 }
        components { relays: [Relay; 2] }
        couplings {
            self.job -> relays[0].job;
            relays[0].done -> relays[1].job;
            relays[1].done -> relays[0].job;
            //~^ relays[0] -> relays[1] -> relays[0]
        }
    }
}

coupled! {
    pub struct Shop {
        components { generator: Generator, rings: Vec<Ring> }
        couplings { generator.job -> rings[*].job; }
    }
}

fn main() {
    simulate::<Shop>();
}
