#![deny(warnings)]

use devs_core::prelude::*;
use ui_tests::*;

coupled! {
    pub struct Shop {
        parameters { rate: f64 = 10.0 }
        components { door: Generator, sink: Sink }
        couplings { door.job -> sink.job; }
        statistics {
            rate: f64 = sink.count as f64 / cx.now().as_secs_f64(),
            hourly: f64 = 3600.0 * rate,
            //~^ `rate` is the parameter here
        }
    }
}

fn main() {
    simulate::<Shop>();
}
