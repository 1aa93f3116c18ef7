//! Joining jobs into lots.

use alloc::{collections::BTreeMap, vec::Vec};

use super::{Job, Lot};
use crate::{prelude::*, timers::Timers};

/// Which jobs a [`Batch`] may put in one lot.
#[derive(Message, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Together {
    /// Any jobs.
    Any,
    /// Jobs of one class.
    SameClass,
    /// Copies of one job, which have the same `id` and `created`.
    SameJob,
}

/// Collects jobs, and sends them on as one whose data is the lot.
///
/// That job has the number, class and time of creation of the lot's first.
#[derive(Model, Clone, Debug)]
#[time_base(B)]
#[input(job: Job<A, B>)]
#[output(lot: Job<Lot<A, B>, B>)]
pub struct Batch<A: Message = (), B: TimeBase = Nanos> {
    /// How many jobs make a full lot.
    #[parameter(default = 2)]
    size: usize,
    /// The longest that a lot waits to fill, from its first job; by default there is no limit.
    #[parameter(default = None)]
    timeout: Option<DurationIn<B>>,
    /// Which jobs may share a lot.
    #[parameter(default = Together::Any)]
    together: Together,
    filling: BTreeMap<Group<B>, Filling<A, B>>,
    timeouts: Timers<Group<B>, B>,
    ready: Vec<Job<Lot<A, B>, B>>,
    #[watch]
    waiting: Level<B>,
    wait: Tally,
    sizes: Tally,
}

/// What the jobs of one lot have in common.
type Group<B> = (TimeIn<B>, u64);

/// A lot so far, with the time at which each job came.
type Filling<A, B> = Vec<(TimeIn<B>, Job<A, B>)>;

#[atomic(handlers)]
impl<A: Message, B: TimeBase> Batch<A, B> {
    fn initialize(&mut self, cx: &mut Context<B>) -> DurationIn<B> {
        if self.size == 0 {
            cx.fail("a lot needs at least one job, but `size` is 0");
        }
        DurationIn::INFINITY
    }

    #[on(job)]
    fn collect(&mut self, mut job: Job<A, B>, cx: &mut Context<B>) -> DurationIn<B> {
        let now = cx.now();
        self.close_due(now);
        job.enter(now);
        let group = match self.together {
            Together::Any => (TimeIn::ZERO, 0),
            Together::SameClass => (TimeIn::ZERO, job.class as u64),
            Together::SameJob => job.identity(),
        };
        let lot = self.filling.entry(group).or_default();
        lot.push((now, job));
        self.waiting.add(now, 1);
        if lot.len() == self.size {
            self.timeouts.cancel(&group);
            self.close(group, now);
        } else if let (1, Some(timeout)) = (lot.len(), self.timeout) {
            self.timeouts.set(group, now.saturating_add(timeout));
        }
        if self.ready.is_empty() { self.timeouts.until_next(now) } else { DurationIn::ZERO }
    }

    fn planned(&mut self, out: &mut impl BatchOutbox<A, B>, cx: &mut Context<B>) -> DurationIn<B> {
        self.close_due(cx.now());
        self.ready.drain(..).for_each(|lot| out.lot(lot));
        self.timeouts.until_next(cx.now())
    }

    fn close_due(&mut self, now: TimeIn<B>) {
        while let Some(group) = self.timeouts.take_due(now) {
            self.close(group, now);
        }
    }

    fn close(&mut self, group: Group<B>, now: TimeIn<B>) {
        let jobs = self.filling.remove(&group).expect("a lot is closed once");
        jobs.iter().for_each(|&(came, _)| self.wait.add(now - came));
        self.sizes.add(jobs.len());
        self.waiting.add(now, -(jobs.len() as f64));
        let Job { id, class, created, .. } = jobs[0].1;
        let mut lot = Job::new(jobs.into_iter().map(|(_, job)| job).collect());
        (lot.id, lot.class, lot.created) = (id, class, created);
        self.ready.push(lot);
    }

    /// The seconds that each job waited for its lot to leave.
    #[statistic]
    pub fn wait(&self) -> Tally {
        self.wait
    }

    /// The number of jobs in each lot.
    #[statistic]
    pub fn sizes(&self) -> Tally {
        self.sizes
    }

    /// The mean number of jobs waiting, over time.
    #[statistic]
    pub fn mean_waiting(&self, cx: &Context<B>) -> f64 {
        self.waiting.mean(cx.now())
    }
}
