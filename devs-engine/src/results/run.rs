//! What one run gives. An experiment holds up to a million of these, so they are kept small.

use devs_core::time::{Attos, Microquectos, TimeBase, TimeIn};
use serde::{Deserialize, Serialize};

use super::{Named, Samples, SharedText, Value};
use crate::model::{RunId, Stop};

pub type Statistics = Named<Value>;

/// One finished run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RunResult {
    #[serde(flatten)]
    pub id: RunId,
    /// Internal and confluent transitions, those of the warm-up included.
    pub events: u64,
    pub stop: Stop,
    /// Where the clock was left.
    pub time: SharedText,
    /// It measured nothing, so all its statistics are missing.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub ended_in_warm_up: bool,
    /// Empty if the run was cut into batches.
    pub statistics: Statistics,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub series: Option<Box<Named<Samples>>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub batches: Option<Box<Batches>>,
    /// How well a run in real time kept up.
    #[serde(skip)]
    pub real_time: Option<Box<serde_json::Value>>,
}

/// What a run gives that was cut into batches.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Batches {
    /// Those of each batch that was completed.
    pub statistics: Vec<Statistics>,
    /// The statistics that went on from one batch into the next, as a plain total does.
    pub not_reset: Vec<String>,
}

impl RunResult {
    /// What counts as independent observations: its batches, or else the run as a whole.
    pub fn observations(&self) -> &[Statistics] {
        self.batches.as_ref().map_or(std::slice::from_ref(&self.statistics), |it| &it.statistics)
    }

    /// Adds it to `runs`, without its own copy of what it has in common with the latest of them.
    pub fn add_to(mut self, runs: &mut Vec<Self>) {
        const LOOKED_AT: usize = 16;
        const PACKED_AT_ONCE: usize = 1024;
        let latest = runs.iter().rev().take(LOOKED_AT);
        _ = latest.clone().any(|run| self.statistics.share_names(&run.statistics));
        if let Some(series) = &mut self.series {
            _ = latest.flat_map(|run| &run.series).any(|other| series.share_names(other));
        }
        if let Some(last) = runs.last().filter(|last| last.time == self.time) {
            self.time = last.time.clone();
        }
        runs.push(self);
        // Values that lie among a worker's short-lived allocations pin gaps as large as themselves.
        // Copies that are made in one go lie side by side.
        if runs.len().is_multiple_of(PACKED_AT_ONCE) {
            let start = runs.len() - PACKED_AT_ONCE;
            let copies: Vec<_> = runs[start..].iter().map(|run| run.statistics.clone()).collect();
            runs[start..].iter_mut().zip(copies).for_each(|(run, copy)| run.statistics = copy);
        }
    }

    /// The first release stored zeros for a run that its model stopped before `warm_up`.
    pub fn forget_unmeasured(&mut self, warm_up: &str) {
        fn is_before<B: TimeBase>(time: &str, limit: &str) -> Option<bool> {
            Some(time.parse::<TimeIn<B>>().ok()? < limit.parse().ok()?)
        }
        // The finest base tells any two times apart, but reaches only a few minutes.
        let is_early = || {
            is_before::<Microquectos>(&self.time, warm_up)
                .or_else(|| is_before::<Attos>(&self.time, warm_up))
        };
        if self.stop == Stop::Requested && is_early() == Some(true) {
            self.ended_in_warm_up = true;
            self.statistics.values_mut().fill(Value::Missing);
        }
    }
}

/// The observations of all `runs`, in order.
pub(super) fn observations(runs: &[RunResult]) -> impl Iterator<Item = &Statistics> + Clone {
    runs.iter().flat_map(RunResult::observations)
}

/// The number that each observation has for a statistic, where it has one.
pub(super) fn numbers(runs: &[RunResult], name: &str) -> Vec<f64> {
    observations(runs).filter_map(|statistics| statistics.get(name)?.as_f64()).collect()
}
