//! A help desk that is fed from a log of calls.

use devs_core::{
    prelude::*,
    queueing::{Job, Schedule, Station, by_job},
};

#[derive(Message, Clone)]
pub struct Call {
    handle_time: Option<Duration>,
}

/// Stands in for a time that the log lacks.
const USUAL: Duration = Duration::from_mins(20);

coupled! {
    pub struct Desk {
        parameters { staff: Schedule<usize> = 1 }
        inputs { call: Call }
        components {
            agents: Station<Call> {
                servers: staff,
                service: by_job(|job: &Job<Call>, _| job.data.handle_time.unwrap_or(USUAL)),
            },
        }
        couplings { self.call -> agents.job; }
        statistics { wait: f64 = agents.wait.mean() }
    }
}
