//! The M/M/c queue, from ready-made blocks.
//!
//! For the defaults, Erlang's C formula says that 4/9 of the jobs wait, that the mean wait is
//! 4/9 s, and that 8/9 of a job is waiting on average.

use devs_core::blocks::{Queue, Source};
use devs_core::prelude::*;

coupled! {
    /// Poisson arrivals at identical exponential servers.
    pub struct Mmc {
        parameters {
            /// Jobs per second.
            arrival_rate: f64 = 2.0,
            /// Jobs per second at one busy server.
            service_rate: f64 = 1.0,
            /// The number of servers.
            servers: usize = 3,
        }
        components {
            source: Source { interval: Distribution::exponential(1.0 / arrival_rate) },
            queue: Queue { servers, service: Distribution::exponential(1.0 / service_rate) },
        }
        couplings { source.job -> queue.job; }
        statistics {
            /// The share of jobs that had to wait.
            share_delayed: f64 = queue.share_delayed,
            /// Seconds from arrival to the start of service.
            mean_wait: f64 = queue.wait.mean(),
            /// Jobs in line.
            mean_waiting: f64 = queue.mean_waiting,
            /// The share of the servers that were busy.
            utilisation: f64 = queue.utilisation,
        }
    }
}
