//! A bank whose customers give up, after the example of that name in SimPy's manual.

use devs_core::{prelude::*, queueing::*};

coupled! {
    /// One counter, and customers who wait only a few seconds for it.
    pub struct Renege {
        parameters {
            /// How many customers come.
            customers: u64 = 2000,
            /// How long a customer waits for the counter.
            patience: Distribution = Distribution::uniform(1.0, 3.0),
        }
        components {
            street: Arrivals {
                interval: Distribution::exponential(10.0),
                first: Duration::ZERO,
                limit: customers,
            },
            counter: Station { service: Distribution::exponential(12.0), patience },
        }
        couplings { street.job -> counter.job; }
        statistics {
            /// The share of the customers who gave up.
            reneged: f64 = counter.reneged as f64 / counter.arrived as f64,
            /// Seconds in line of those who were served.
            wait_served: f64 = counter.wait.mean(),
            /// Seconds in line of those who gave up.
            wait_reneged: f64 = counter.wait_reneged.mean(),
        }
    }
}
