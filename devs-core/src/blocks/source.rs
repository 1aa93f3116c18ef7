//! Where jobs come from.

use super::Job;
use crate::prelude::*;

/// Sends numbered jobs, each one interval after the last.
#[derive(Model, Clone, Debug)]
#[time_base(B)]
#[output(job: Job<B>)]
pub struct Source<B: TimeBase = Nanos> {
    /// The time between two jobs.
    #[parameter(default = Distribution::exponential(1.0))]
    interval: Distribution,
    /// The time before the first job; by default, one interval.
    #[parameter(default = None)]
    first: Option<DurationIn<B>>,
    /// How many jobs to send in all; by default there is no end.
    #[parameter(default = None)]
    limit: Option<u64>,
    next_id: u64,
    sent: Count,
}

#[atomic(handlers)]
impl<B: TimeBase> Source<B> {
    fn initialize(&mut self, cx: &mut Context<B>) -> DurationIn<B> {
        if self.is_exhausted() {
            return DurationIn::INFINITY;
        }
        self.first.unwrap_or_else(|| self.interval.duration(cx.rng()))
    }

    fn planned(&mut self, out: &mut impl SourceOutbox<B>, cx: &mut Context<B>) -> DurationIn<B> {
        out.job(Job { id: self.next_id, created: cx.now() });
        self.next_id += 1;
        self.sent.increment();
        if self.is_exhausted() { DurationIn::INFINITY } else { self.interval.duration(cx.rng()) }
    }

    fn is_exhausted(&self) -> bool {
        self.limit == Some(self.next_id)
    }

    /// The number of jobs sent.
    #[statistic]
    pub fn sent(&self) -> u64 {
        self.sent.total()
    }
}
