//! What runs give, as plain data.

mod estimate;
pub(crate) mod table;
pub(crate) mod text;
mod value;

use std::num::NonZero;

use devs_core::time::{Attos, Microquectos, TimeBase, TimeIn};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

pub(crate) use estimate::{Estimate, Pooled};
pub(crate) use value::{Bin, Histogram, Value};

use crate::{
    model::{Failure, RunId, Stop},
    settings::{Parameters, Settings},
    version::FORMAT_VERSION,
};

/// A run or an experiment, and what came of it. It serializes as the result that `--json` prints.
#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub(crate) settings: Settings,
    /// The finished runs, in order.
    pub(crate) runs: Vec<RunResult>,
    /// The runs that did not finish, in order.
    pub(crate) failures: Vec<Failure>,
}

/// One finished run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct RunResult {
    #[serde(flatten)]
    pub(crate) id: RunId,
    /// Internal and confluent transitions, those of the warm-up included.
    pub(crate) events: u64,
    pub(crate) stop: Stop,
    /// Where the clock was left.
    pub(crate) time: String,
    /// It measured nothing, so all its statistics are missing.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) ended_in_warm_up: bool,
    pub(crate) statistics: IndexMap<String, Value>,
}

impl RunResult {
    /// The first release stored zeros for a run that its model stopped before `warm_up`.
    pub(crate) fn forget_unmeasured(&mut self, warm_up: &str) {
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
            self.statistics.values_mut().for_each(|value| *value = Value::Missing);
        }
    }
}

/// The runs of an experiment that have the same parameters.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Point {
    /// The values of the swept parameters.
    pub(crate) parameters: Parameters,
    /// The number of finished runs.
    pub(crate) replications: usize,
    /// The sum over those runs.
    pub(crate) events: u64,
    /// How many of those runs measured nothing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) ended_in_warm_up: Option<NonZero<usize>>,
    pub(crate) statistics: IndexMap<String, Pooled>,
}

impl Outcome {
    /// The points that have a finished run. Without a sweep there is at most one.
    pub(crate) fn points(&self) -> Vec<Point> {
        let point = |runs: &[RunResult]| Point {
            parameters: self.settings.swept(runs[0].id.point),
            replications: runs.len(),
            events: events(runs),
            ended_in_warm_up: ended_in_warm_up(runs),
            statistics: estimate::pool(runs),
        };
        self.runs.chunk_by(|a, b| a.id.point == b.id.point).map(point).collect()
    }

    pub(crate) fn events(&self) -> u64 {
        events(&self.runs)
    }

    /// Says how many runs ended in their warm-up, if any did.
    pub(crate) fn warm_up_note(&self) -> Option<String> {
        let (count, all) = (ended_in_warm_up(&self.runs)?, self.runs.len());
        Some(if self.settings.is_experiment() {
            format!("{count} of {all} runs ended in the warm-up, and measured nothing")
        } else {
            UNMEASURED.to_owned()
        })
    }
}

const UNMEASURED: &str = "the run ended in the warm-up, and measured nothing";

fn ended_in_warm_up(runs: &[RunResult]) -> Option<NonZero<usize>> {
    NonZero::new(runs.iter().filter(|run| run.ended_in_warm_up).count())
}

fn events(runs: &[RunResult]) -> u64 {
    runs.iter().fold(0, |events, run| events.saturating_add(run.events))
}

impl Serialize for Outcome {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;

        let mut result = serializer.serialize_map(None)?;
        result.serialize_entry("format", "devs-result")?;
        result.serialize_entry("version", &FORMAT_VERSION)?;
        result.serialize_entry("settings", &self.settings)?;
        result.serialize_entry("events", &self.events())?;
        if let Some(count) = ended_in_warm_up(&self.runs) {
            result.serialize_entry("ended_in_warm_up", &count)?;
        }
        if !self.settings.sweep.is_empty() {
            result.serialize_entry("points", &self.points())?;
        } else if self.settings.is_experiment() {
            result.serialize_entry("replications", &self.runs.len())?;
            result.serialize_entry("statistics", &estimate::pool(&self.runs))?;
        } else if let Some(run) = self.runs.first() {
            result.serialize_entry("stop", &run.stop)?;
            result.serialize_entry("time", &run.time)?;
            result.serialize_entry("statistics", &run.statistics)?;
        }
        if !self.failures.is_empty() {
            result.serialize_entry("failures", &self.failures)?;
        }
        result.end()
    }
}
