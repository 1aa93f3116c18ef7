//! What decides the results of a run or an experiment, in the form of a run file.

mod grids;
mod inputs;
mod literal;
mod parameters;
mod past;
mod pattern;
mod plan;
mod range;
mod request;
mod scenarios;
mod study;

use std::path::PathBuf;

use foldhash::fast::FixedState;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::{inputs::Reading, model::RunId};
pub use grids::Grids;
pub use literal::{Literal, Typed};
pub use parameters::default_parameters;
pub use past::{Past, Reached};
pub use pattern::{Pattern, any_matches};
pub use plan::{MAX_RUNS, Plan};
pub use request::{Choice, Given, Key, Origin, Request};
pub use scenarios::Scenarios;
pub use study::{MAX_SAMPLES, Study, StudyFiles, Target};

/// Parameters by name, in the order of their declaration.
pub type Parameters = IndexMap<String, Literal, FixedState>;

/// All that is needed to repeat a run or an experiment.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    pub model: String,
    pub tick: String,
    pub end: String,
    pub warm_up: String,
    pub seed: u64,
    /// If it is given, each statistic is estimated from replications `0..n`, or from more if a
    /// precision needs them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub replications: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub only_replication: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub livelock_limit: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tie_order: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input: Option<PathBuf>,
    /// A hash of the inputs as they were read, whatever the form of their file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input_checksum: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub encoding: Option<String>,
    /// The saved run from which these runs branch.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub restore: Option<PathBuf>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub restore_checksum: Option<String>,
    #[serde(flatten)]
    pub reading: Reading,
    /// The parameters that are not swept.
    #[serde(default)]
    pub parameters: Parameters,
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub sweep: IndexMap<String, Vec<Literal>>,
    /// Each has the same names, and is tried at every combination of the sweep.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub scenarios: Vec<Parameters>,
    #[serde(flatten)]
    pub study: Study,
}

impl Settings {
    /// Whether there are replications or a sweep, and not just one run.
    pub fn is_experiment(&self) -> bool {
        self.replications.is_some() || self.is_swept()
    }

    pub fn is_swept(&self) -> bool {
        !self.sweep.is_empty() || !self.scenarios.is_empty()
    }

    /// Whether results are means: of runs, or of the batches of one.
    pub fn is_pooled(&self) -> bool {
        self.is_experiment() || self.study.batches.is_some()
    }

    /// The names in [`swept`](Self::swept).
    pub fn swept_names(&self) -> impl Iterator<Item = &str> {
        let columns = self.scenarios.iter().take(1).flat_map(IndexMap::keys);
        columns.chain(self.sweep.keys()).map(String::as_str)
    }

    /// The most replications that a point may get.
    pub fn most_replications(&self) -> u64 {
        self.study.max_replications.or(self.replications).unwrap_or(1)
    }

    /// The number of combinations of a scenario and swept values: 1 without a sweep.
    pub fn points(&self) -> usize {
        let scenarios = self.scenarios.len().max(1);
        self.sweep.values().fold(scenarios, |points, values| points.saturating_mul(values.len()))
    }

    /// The scenario and the swept parameters at a point. The last one varies fastest.
    pub fn swept(&self, point: usize) -> Parameters {
        let mut stride = self.points() / self.scenarios.len().max(1);
        let mut swept = self.scenarios.get(point / stride).cloned().unwrap_or_default();
        let pick = |(name, values): (&String, &Vec<Literal>)| {
            stride /= values.len();
            (name.clone(), values[point / stride % values.len()].clone())
        };
        swept.extend(self.sweep.iter().map(pick));
        swept
    }

    pub fn run_count(&self) -> u64 {
        (self.points() as u64).saturating_mul(self.most_replications())
    }

    /// Where a run stands among [`runs`](Self::runs), if it is one of them.
    pub fn position(&self, id: RunId) -> Option<u64> {
        let (first, count) = (self.only_replication.unwrap_or(0), self.most_replications());
        let offset = id.replication.checked_sub(first).filter(|&offset| offset < count)?;
        (id.point < self.points()).then(|| id.point as u64 * count + offset)
    }

    /// Every run that may be needed, in order.
    pub fn runs(&self) -> impl Iterator<Item = RunId> + use<> {
        let (first, count) = (self.only_replication.unwrap_or(0), self.most_replications());
        (0..self.points()).flat_map(move |point| {
            (0..count).map(move |offset| RunId { point, replication: first + offset })
        })
    }
}
