//! How many replications a point needs.
//!
//! They are taken in order, and the first count that meets every target is the answer. So it does
//! not matter which runs finish first, nor how many more were started.

use devs_files::error::{Error, Result, unknown};

use super::{Named, RunResult, Value, estimate::student_975};
use crate::{
    model::RunId,
    settings::{Settings, Target},
};

/// Follows the runs of an experiment in their order, and says when a point has enough.
pub struct Stopping<'a> {
    settings: &'a Settings,
    goals: Vec<Goal<'a>>,
    /// The run that is to be seen next.
    next: RunId,
}

/// A target, and the mean so far by Welford's method.
struct Goal<'a> {
    name: &'a str,
    target: Target,
    count: usize,
    mean: f64,
    squares: f64,
}

impl<'a> Stopping<'a> {
    /// `None` if the settings ask for no precision.
    pub fn new(settings: &'a Settings) -> Option<Self> {
        let goals = goals(settings);
        (!goals.is_empty()).then_some(Self { settings, goals, next: RunId::default() })
    }

    pub fn wants(&self, id: RunId) -> bool {
        id >= self.next
    }

    /// Takes the next run that it wants.
    pub fn see(&mut self, run: &RunResult) {
        self.goals.iter_mut().for_each(|goal| goal.add(run));
        self.next.replication += 1;
        let (count, first) = (self.next.replication, self.settings.replications.unwrap_or(0));
        let is_enough = count >= first && self.goals.iter().all(Goal::is_met);
        if is_enough || count >= self.settings.most_replications() {
            self.leave_point();
        }
    }

    fn take_if_next(&mut self, run: &RunResult) -> bool {
        let is_next = run.id == self.next;
        if is_next {
            self.see(run);
        }
        is_next
    }

    pub fn leave_point(&mut self) {
        self.goals = goals(self.settings);
        self.next = RunId { point: self.next.point + 1, replication: 0 };
    }
}

fn goals(settings: &Settings) -> Vec<Goal<'_>> {
    let targets = settings.study.precision.iter();
    let targets = targets.filter_map(|(name, text)| Some((name, Target::parse(&text.0)?)));
    targets.map(|(name, target)| Goal { name, target, count: 0, mean: 0.0, squares: 0.0 }).collect()
}

impl Goal<'_> {
    fn add(&mut self, run: &RunResult) {
        let Some(value) = run.statistics.get(self.name).and_then(Value::as_f64) else { return };
        let step = value - self.mean;
        self.count += 1;
        self.mean += step / self.count as f64;
        self.squares += step * (value - self.mean);
    }

    fn is_met(&self) -> bool {
        let allowed = match self.target {
            Target::Relative(share) => share * self.mean.abs(),
            Target::Absolute(width) => width,
        };
        // Nothing but zeros may only mean that a rare event has yet to be seen.
        self.count > 1 && allowed > 0.0 && {
            let variance = self.squares / (self.count - 1) as f64;
            student_975(self.count - 1) * (variance / self.count as f64).sqrt() <= allowed
        }
    }
}

pub(super) fn is_reached(settings: &Settings, runs: &[RunResult]) -> bool {
    goals(settings).into_iter().all(|mut goal| {
        runs.iter().for_each(|run| goal.add(run));
        goal.is_met()
    })
}

/// Whether a precision is asked for, and `runs`, which are in order, have all that it needs.
pub fn is_enough(settings: &Settings, runs: &[RunResult]) -> bool {
    Stopping::new(settings).is_some_and(|mut stopping| {
        runs.iter().for_each(|run| _ = stopping.take_if_next(run));
        stopping.next.point == settings.points()
    })
}

/// Of `runs`, which are in order, keeps each point's up to the one that was enough, or up to the
/// first that is missing.
pub fn keep_needed(settings: &Settings, runs: &mut Vec<RunResult>) {
    let Some(mut stopping) = Stopping::new(settings) else { return };
    runs.retain(|run| {
        while stopping.next.point < run.id.point {
            stopping.leave_point();
        }
        stopping.take_if_next(run)
    });
}

/// Refuses a target whose statistic is no number in any of these runs.
pub fn check_targets(settings: &Settings, runs: &[RunResult]) -> Result<()> {
    let may_be_number = |value: &Value| value.as_f64().is_some() || *value == Value::Missing;
    let is_known =
        |name: &str| runs.iter().filter_map(|it| it.statistics.get(name)).any(may_be_number);
    let Some(name) = settings.study.precision.keys().find(|name| !is_known(name)) else {
        return Ok(());
    };
    let known = Named::names_in(runs.iter().map(|run| &run.statistics));
    let known = known.into_iter().filter(|name| is_known(name));
    let why = unknown("numeric statistic", name, known);
    Err(Error::new(format!("--precision: {why}")))
}
