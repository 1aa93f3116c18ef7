//! One job's time at a station.

use super::figures::Spent;
use crate::{
    queueing::{Job, line::Rank},
    time::{DurationIn, TimeBase, TimeIn},
};

/// A job that has come but is not yet let in. It draws its times on arrival, so that the same job
/// gets the same times in every scenario, whoever is lost or served before it.
#[derive(Clone, Debug)]
pub(super) struct Entrant<A, B: TimeBase> {
    pub job: Job<A, B>,
    pub work: DurationIn<B>,
    pub patience: DurationIn<B>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    /// In line, and free to give up.
    Waiting,
    /// In line again, after some service.
    Interrupted,
    InService,
    /// Sent on, but still on its server.
    Blocked,
}

#[derive(Clone, Debug)]
pub(super) struct Visit<A, B: TimeBase> {
    /// `None` once it is sent on.
    pub job: Option<Job<A, B>>,
    pub class: usize,
    pub rank: Rank,
    pub stage: Stage,
    /// When this stage began.
    pub since: TimeIn<B>,
    /// Its whole service time.
    pub work: DurationIn<B>,
    /// What was left of that when this stage began.
    pub left: DurationIn<B>,
    /// The time in line and in service, before this stage.
    pub waited: DurationIn<B>,
    pub served: DurationIn<B>,
    /// The team that serves it, and which server if they can break down.
    pub team: u64,
    pub server: usize,
}

impl<A, B: TimeBase> Visit<A, B> {
    #[inline]
    pub fn new(job: Job<A, B>, work: DurationIn<B>, rank: Rank, now: TimeIn<B>) -> Self {
        Self {
            class: job.class,
            job: Some(job),
            rank,
            stage: Stage::Waiting,
            since: now,
            work,
            left: work,
            waited: DurationIn::ZERO,
            served: DurationIn::ZERO,
            team: 0,
            server: 0,
        }
    }

    /// Moves to another stage, and returns how long the last one took.
    #[inline]
    pub fn enter(&mut self, stage: Stage, now: TimeIn<B>) -> DurationIn<B> {
        self.stage = stage;
        now - core::mem::replace(&mut self.since, now)
    }

    /// The seconds so far. Under sharing, the servers' part is the whole of its work.
    #[inline]
    pub fn spent(&self, now: TimeIn<B>, is_shared: bool) -> Spent {
        let (mut waited, mut served, mut blocked) = (self.waited, self.served, DurationIn::ZERO);
        *match self.stage {
            Stage::Waiting | Stage::Interrupted => &mut waited,
            Stage::InService => &mut served,
            Stage::Blocked => &mut blocked,
        } += now - self.since;
        Spent {
            waiting: waited.as_secs_f64(),
            serving: if is_shared { self.work } else { served }.as_secs_f64(),
            blocked: blocked.as_secs_f64(),
            present: (waited + served + blocked).as_secs_f64(),
        }
    }
}
