//! The M/M/c queue, whose results theory gives.

use devs_core::{
    blocks::{Queue, Source},
    prelude::*,
};

coupled! {
    pub struct Bank {
        parameters {
            rate: f64 = 2.0,
            servers: usize = 3,
        }
        components {
            door: Source { interval: Distribution::exponential(1.0 / rate) },
            queue: Queue { servers },
        }
        couplings { door.job -> queue.job; }
        statistics {
            mean_wait: f64 = queue.wait.mean(),
            utilisation: f64 = queue.utilisation,
            /// It is never reset, so its batches are correlated.
            clock: Time = cx.now(),
        }
    }
}
