//! The worked tie of `docs/semantics.md`.

use devs_core::prelude::*;

#[derive(Model)]
#[output(job: u32)]
struct Clock {
    #[parameter]
    period: Duration,
    next: u32,
}

#[atomic]
impl Clock {
    fn time_advance(&self) -> Duration {
        self.period
    }

    fn output(&self, out: &mut impl ClockOutbox) {
        out.job(self.next);
    }

    fn internal(&mut self) {
        self.next += 1;
    }
}

/// A new job replaces the one in hand.
#[derive(Model, Default)]
#[input(job: u32)]
#[output(finished: u32)]
struct Worker {
    #[watch]
    job: Option<u32>,
    #[statistic]
    done: u32,
}

#[atomic]
impl Worker {
    fn time_advance(&self) -> Duration {
        if self.job.is_some() { Duration::from_secs(2) } else { Duration::INFINITY }
    }

    fn output(&self, out: &mut impl WorkerOutbox) {
        self.job.into_iter().for_each(|job| out.finished(job));
    }

    fn internal(&mut self) {
        (self.job, self.done) = (None, self.done + 1);
    }

    #[on(job)]
    fn start(&mut self, job: u32) {
        self.job = Some(job);
    }
}

coupled! {
    pub struct Workshop {
        parameters { period: Duration = Duration::from_secs(2) }
        inputs { rush: u32 }
        outputs { finished: u32 }
        components { clock: Clock { period }, worker: Worker {} }
        couplings {
            self.rush -> worker.job;
            clock.job -> worker.job;
            worker.finished -> self.finished;
        }
    }
}
