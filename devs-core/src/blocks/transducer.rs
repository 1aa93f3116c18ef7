//! Measures a system from outside.

use alloc::collections::BTreeMap;
use alloc::format;

use super::Job;
use crate::message::Shown;
use crate::prelude::*;

/// Watches jobs enter and leave a system, and reports its throughput and turnaround.
///
/// A job that leaves is matched with the earliest equal one that entered. If the system changes
/// its jobs, send the transducer only their identity, with `via`.
#[derive(Model, Clone, Debug)]
#[time_base(B)]
#[input(
    /// A job that enters the system.
    arrived: T,
    /// A job that leaves it, finished.
    done: T,
    /// A job that leaves it, unfinished.
    #[optional]
    dropped: T,
)]
pub struct Transducer<T: Message + Ord = Job, B: TimeBase = Nanos> {
    /// The second part of a key tells equal jobs apart, in order of arrival.
    entered: BTreeMap<(T, u64), TimeIn<B>>,
    arrivals: u64,
    since: TimeIn<B>,
    #[watch]
    inside: Level<B>,
    turnaround: Histogram,
    arrived: Count,
    dropped: Count,
}

impl<T: Message + Ord, B: TimeBase> Default for Transducer<T, B> {
    fn default() -> Self {
        Self {
            entered: BTreeMap::new(),
            arrivals: 0,
            since: TimeIn::ZERO,
            inside: Level::default(),
            turnaround: Histogram::default(),
            arrived: Count::new(),
            dropped: Count::new(),
        }
    }
}

#[atomic]
impl<T: Message + Ord, B: TimeBase> Transducer<T, B> {
    fn init(&mut self, cx: &mut Context<B>) {
        self.since = cx.now();
    }

    fn warm_up(&mut self, cx: &mut Context<B>) {
        self.since = cx.now();
    }

    #[on(arrived)]
    fn enter(&mut self, job: T, cx: &mut Context<B>) {
        self.entered.insert((job, self.arrivals), cx.now());
        self.arrivals += 1;
        self.arrived.increment();
        self.inside.set(cx.now(), self.entered.len());
    }

    #[on(done)]
    fn finish(&mut self, job: T, cx: &mut Context<B>) {
        if let Some(entered) = self.leave(job, cx) {
            self.turnaround.add(cx.now() - entered);
        }
    }

    #[on(dropped)]
    fn lose(&mut self, job: T, cx: &mut Context<B>) {
        self.leave(job, cx);
        self.dropped.increment();
    }

    /// When the job entered.
    fn leave(&mut self, job: T, cx: &mut Context<B>) -> Option<TimeIn<B>> {
        let equal = (job.clone(), 0)..(job.clone(), u64::MAX);
        let earliest = self.entered.extract_if(equal, |_, _| true).next();
        if earliest.is_none() {
            cx.fail(format!("the job `{}` left, but no equal one had arrived", Shown(&job)));
        }
        self.inside.set(cx.now(), self.entered.len());
        earliest.map(|(_, entered)| entered)
    }

    /// The number of jobs that entered.
    #[statistic]
    pub fn arrived(&self) -> u64 {
        self.arrived.total()
    }

    /// The number of jobs that were finished.
    #[statistic]
    pub fn done(&self) -> u64 {
        self.turnaround.count()
    }

    /// The number of jobs that left unfinished.
    #[statistic]
    pub fn dropped(&self) -> u64 {
        self.dropped.total()
    }

    /// Finished jobs per second.
    #[statistic]
    pub fn throughput(&self, cx: &Context<B>) -> f64 {
        self.done() as f64 / (cx.now() - self.since).as_secs_f64()
    }

    /// The seconds that each finished job spent in the system.
    #[statistic]
    pub fn turnaround(&self) -> Histogram {
        self.turnaround.clone()
    }

    /// The mean number of jobs in the system, over time.
    #[statistic]
    pub fn mean_inside(&self, cx: &Context<B>) -> f64 {
        self.inside.mean(cx.now())
    }
}
