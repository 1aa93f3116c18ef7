//! Time in transit.

use super::Job;
use super::agenda::Agenda;
use crate::prelude::*;

/// Holds each job for a time of its own. Nothing waits, and a quick job overtakes a slow one.
#[derive(Model, Clone, Debug)]
#[time_base(B)]
#[input(job: T)]
#[output(done: T)]
pub struct Delay<T: Message = Job, B: TimeBase = Nanos> {
    /// How long one job is held.
    #[parameter(default = Distribution::constant(1.0))]
    delay: Distribution,
    jobs: Agenda<T, B>,
    #[watch]
    held: Level<B>,
}

#[atomic(handlers)]
impl<T: Message, B: TimeBase> Delay<T, B> {
    #[on(job)]
    fn hold(&mut self, job: T, cx: &mut Context<B>) -> DurationIn<B> {
        self.jobs.add(cx.now().saturating_add(self.delay.duration(cx.rng())), job);
        self.plan(cx.now())
    }

    fn planned(&mut self, out: &mut impl DelayOutbox<T, B>, cx: &mut Context<B>) -> DurationIn<B> {
        while let Some(job) = self.jobs.take_due(cx.now()) {
            out.done(job);
        }
        self.plan(cx.now())
    }

    fn plan(&mut self, now: TimeIn<B>) -> DurationIn<B> {
        self.held.set(now, self.jobs.len());
        self.jobs.until_next(now)
    }

    /// The mean number of jobs held, over time.
    #[statistic]
    pub fn mean_held(&self, cx: &Context<B>) -> f64 {
        self.held.mean(cx.now())
    }
}
