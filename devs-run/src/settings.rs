//! What decides the results of a run or an experiment, in the form of a run file.

pub(crate) mod file;
mod grids;
mod inputs;
mod literal;
mod plan;
mod request;

use std::path::PathBuf;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::{inputs::Reading, model::RunId};
pub(crate) use grids::Grids;
pub(crate) use literal::{Literal, Typed};
pub(crate) use plan::{MAX_RUNS, Plan, default_parameters};
pub(crate) use request::{Choice, Given, Key, Origin, Request};

/// Parameters by name, in the order of their declaration.
pub(crate) type Parameters = IndexMap<String, Literal>;

/// All that is needed to repeat a run or an experiment.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Settings {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) description: Option<String>,
    pub(crate) model: String,
    pub(crate) tick: String,
    pub(crate) end: String,
    pub(crate) warm_up: String,
    pub(crate) seed: u64,
    /// If it is given, each statistic is estimated from replications `0..n`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) replications: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) only_replication: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) livelock_limit: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) input: Option<PathBuf>,
    /// A hash of the inputs as they were read, whatever the form of their file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) input_checksum: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) encoding: Option<String>,
    #[serde(flatten)]
    pub(crate) reading: Reading,
    /// The parameters that are not swept.
    #[serde(default)]
    pub(crate) parameters: Parameters,
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub(crate) sweep: IndexMap<String, Vec<Literal>>,
}

impl Settings {
    /// Whether there are replications or a sweep, and not just one run.
    pub(crate) fn is_experiment(&self) -> bool {
        self.replications.is_some() || !self.sweep.is_empty()
    }

    /// The number of combinations of swept values: 1 without a sweep.
    pub(crate) fn points(&self) -> usize {
        self.sweep.values().fold(1, |points, values| points.saturating_mul(values.len()))
    }

    /// The swept parameters at a point. The last one varies fastest.
    pub(crate) fn swept(&self, point: usize) -> Parameters {
        let mut stride = self.points();
        let pick = |(name, values): (&String, &Vec<Literal>)| {
            stride /= values.len();
            (name.clone(), values[point / stride % values.len()].clone())
        };
        self.sweep.iter().map(pick).collect()
    }

    pub(crate) fn run_count(&self) -> u64 {
        (self.points() as u64).saturating_mul(self.replications.unwrap_or(1))
    }

    /// Where a run stands among [`runs`](Self::runs), if it is one of them.
    pub(crate) fn position(&self, id: RunId) -> Option<u64> {
        let (first, count) = (self.only_replication.unwrap_or(0), self.replications.unwrap_or(1));
        let offset = id.replication.checked_sub(first).filter(|&offset| offset < count)?;
        (id.point < self.points()).then(|| id.point as u64 * count + offset)
    }

    /// Every run, in order.
    pub(crate) fn runs(&self) -> impl Iterator<Item = RunId> + use<> {
        let (first, count) = (self.only_replication.unwrap_or(0), self.replications.unwrap_or(1));
        (0..self.points()).flat_map(move |point| {
            (0..count).map(move |offset| RunId { point, replication: first + offset })
        })
    }
}
