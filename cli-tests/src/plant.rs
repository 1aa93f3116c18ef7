use std::fmt;

use devs_core::prelude::*;

/// A message that cannot be printed.
#[derive(Clone)]
pub struct Smudge;

impl Message for Smudge {
    fn show(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        panic!("illegible")
    }
}

/// Holds one job for a while. It panics on job 13, and leaves a note of job 99.
#[derive(Model)]
#[input(job: u32)]
#[output(done: u32, note: Smudge)]
pub struct Worker {
    #[parameter]
    delay: Duration,
    #[watch]
    busy: bool,
    job: u32,
}

#[atomic]
impl Worker {
    fn time_advance(&self) -> Duration {
        if self.busy { self.delay } else { Duration::INFINITY }
    }

    fn output(&self, out: &mut impl WorkerOutbox) {
        out.done(self.job);
        if self.job == 99 {
            out.note(Smudge);
        }
    }

    fn internal(&mut self) {
        assert!(self.job != 13, "an unlucky job");
        self.busy = false;
    }

    #[on(job)]
    fn start(&mut self, job: u32) {
        (self.busy, self.job) = (true, job);
    }
}

coupled! {
    pub struct Stage {
        parameters { delay: Duration }
        inputs { job: u32 }
        outputs { done: u32 }
        components { worker: Worker { delay } }
        couplings {
            self.job -> worker.job;
            worker.done -> self.done;
        }
    }
}

coupled! {
    /// Two stages in a row.
    pub struct Plant {
        parameters {
            /// How long a stage takes.
            delay: Duration = Duration::from_secs(1),
        }
        inputs {
            /// A job to be done.
            job: u32,
        }
        outputs { done: u32 }
        components { stages: [Stage; 2] { delay } }
        couplings {
            self.job -> stages[0].job;
            stages[0].done -> stages[1].job;
            stages[1].done -> self.done;
        }
    }
}
