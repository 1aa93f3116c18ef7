#![deny(warnings)]

use devs_core::prelude::*;
use ui_tests::*;

const TILLS: usize = 3;

coupled! {
    pub struct Lanes {
        inputs { job[2]: u32 }
        components { sink: Sink }
        couplings { self.job[*] -> sink.job; }
    }

    pub struct Shop {
        components {
            door: Generator,
            tills: [Server; TILLS],
            //~^ nothing feeds the input `tills[2].job`
            sinks: Vec<Sink>,
            //~^ nothing feeds the input `sinks[0].job`
            lanes: Lanes,
            //~^ nothing feeds the input `lanes.job[1]`
        }
        couplings {
            door.job -> tills[0].job;
            door.job -> tills[1].job;
            door.job -> sinks[1].job;
            door.job -> lanes.job[0];
        }
    }
}

fn main() {
    simulate::<Shop>();
}
