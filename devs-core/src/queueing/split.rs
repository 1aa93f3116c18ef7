//! Parting a lot into its jobs.

use super::{Job, Lot};
use crate::prelude::*;

/// Sends on the jobs of a lot, at once and in order. A lot comes from a
/// [`Batch`](super::Batch), or from [`Job::copies`].
#[derive(Model, Clone, Debug)]
#[time_base(B)]
#[input(lot: Job<Lot<A, B>, B>)]
#[output(job: Job<A, B>)]
pub struct Split<A: Message = (), B: TimeBase = Nanos> {
    #[initial(Lot::new())]
    jobs: Lot<A, B>,
}

#[atomic(handlers)]
impl<A: Message, B: TimeBase> Split<A, B> {
    #[on(lot)]
    fn open(&mut self, lot: Job<Lot<A, B>, B>) -> DurationIn<B> {
        self.jobs.extend(lot.data);
        DurationIn::ZERO
    }

    fn planned(&mut self, out: &mut impl SplitOutbox<A, B>, cx: &mut Context<B>) -> DurationIn<B> {
        for mut job in self.jobs.drain(..) {
            job.stamp(cx.now());
            out.job(job);
        }
        DurationIn::INFINITY
    }
}
