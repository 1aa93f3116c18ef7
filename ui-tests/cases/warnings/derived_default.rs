#![deny(warnings)]

use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    #[derive(Default)]
    pub struct Shop {
        parameters {
            first: usize = 0,
            ways: usize = 2,
            //~^ ignores the declared value of `ways`, `sinks`, so
        }
        components {
            door: Generator = Generator::default(),
            sinks: Vec<Sink> = (0..2).map(|_| Sink::default()).collect(),
        }
        couplings { door.job -> sinks[j].job for j in first..ways; }
    }

    #[derive(Default)]
    #[permit(different_default)]
    pub struct Permitted {
        parameters { ways: usize = 2 }
    }
}

fn main() {
    simulate::<Shop>();
}
