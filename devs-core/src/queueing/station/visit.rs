//! One job's time at a station.

use super::{
    figures::Spent,
    log::{self, Outcome},
};
use crate::{
    queueing::{Job, line::Rank},
    save::Save,
    time::{DurationIn, TimeBase, TimeIn},
};

/// A job that has come but is not yet let in. It draws its times on arrival, so that the same job
/// gets the same times in every scenario, whoever is lost or served before it.
#[derive(Save, Clone, Debug)]
pub(super) struct Entrant<A, B: TimeBase> {
    pub job: Job<A, B>,
    pub came: TimeIn<B>,
    pub work: DurationIn<B>,
    pub patience: DurationIn<B>,
}

impl<A, B: TimeBase> Entrant<A, B> {
    /// The record of a job that was never let in.
    pub fn row(&self, outcome: Outcome) -> log::Visit<B> {
        let Job { id, class, created, .. } = self.job;
        let [wait, service, blocked] = [DurationIn::ZERO; 3];
        log::Visit { id, class, created, outcome, arrived: self.came, wait, service, blocked }
    }
}

#[derive(Save, Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    /// In line, and free to give up.
    Waiting,
    /// In line again, after some service.
    Interrupted,
    InService,
    /// Sent on, but still on its server.
    Blocked,
}

#[derive(Save, Clone, Debug)]
pub(super) struct Visit<A, B: TimeBase> {
    /// `None` once it is sent on.
    pub job: Option<Job<A, B>>,
    identity: (TimeIn<B>, u64),
    pub class: usize,
    pub rank: Rank,
    /// When it gives up, if it has had no service by then.
    pub limit: TimeIn<B>,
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
    pub fn new(
        job: Job<A, B>,
        work: DurationIn<B>,
        rank: Rank,
        limit: TimeIn<B>,
        now: TimeIn<B>,
    ) -> Self {
        Self {
            identity: job.identity(),
            class: job.class,
            job: Some(job),
            rank,
            limit,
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

    /// The time so far in line, in service and blocked.
    #[inline(always)]
    fn times(&self, now: TimeIn<B>) -> [DurationIn<B>; 3] {
        let (waited, served, last) = (self.waited, self.served, now - self.since);
        match self.stage {
            Stage::Waiting | Stage::Interrupted => [waited + last, served, DurationIn::ZERO],
            Stage::InService => [waited, served + last, DurationIn::ZERO],
            Stage::Blocked => [waited, served, last],
        }
    }

    /// The seconds so far. Under sharing, the servers' part is the whole of its work.
    #[inline(always)]
    pub fn spent(&self, now: TimeIn<B>, is_shared: bool) -> Spent {
        let seconds = |time: DurationIn<B>| if time.is_zero() { 0.0 } else { time.as_secs_f64() };
        let [waited, served, blocked] = self.times(now);
        let (waiting, served, blocked) = (seconds(waited), seconds(served), seconds(blocked));
        let serving = if is_shared { self.work.as_secs_f64() } else { served };
        Spent { waiting, serving, blocked, present: waiting + served + blocked }
    }

    pub fn row(&self, outcome: Outcome, now: TimeIn<B>) -> log::Visit<B> {
        let ([wait, service, blocked], (created, id)) = (self.times(now), self.identity);
        let arrived = now - (wait + service + blocked);
        log::Visit { id, class: self.class, created, outcome, arrived, wait, service, blocked }
    }
}
