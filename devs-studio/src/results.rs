//! What runs give, as plain data.

mod estimate;
pub(crate) mod table;
pub(crate) mod text;
mod value;

use std::fmt;

use devs_core::{ErrorKind, time::TimeBase};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

pub(crate) use estimate::{Estimate, Pooled};
pub(crate) use value::{Bin, Histogram, Value};

use crate::{
    error::quote,
    run::panics,
    settings::{Parameters, RunId, Settings},
};

/// The version of the run file, result, journal and trace formats.
pub(crate) const FORMAT_VERSION: u32 = 1;

pub(crate) fn check_version(version: &str) -> Result<(), String> {
    if version == FORMAT_VERSION.to_string() {
        return Ok(());
    }
    let version = quote(version);
    Err(format!("this file is of version {version}, and this program reads {FORMAT_VERSION}"))
}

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
    pub(crate) statistics: IndexMap<String, Value>,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Stop {
    EndTime,
    Requested,
    Idle,
}

/// A run that ended in an error.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Failure {
    #[serde(flatten)]
    pub(crate) id: RunId,
    /// `None` if the model could not be constructed.
    pub(crate) time: Option<String>,
    /// The component at fault. Empty for the top model.
    pub(crate) path: String,
    pub(crate) message: String,
    /// Where in the source a model panicked.
    pub(crate) location: Option<String>,
}

/// The runs of an experiment that have the same parameters.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Point {
    /// The swept ones.
    pub(crate) parameters: Parameters,
    /// The number of finished runs.
    pub(crate) replications: usize,
    /// Of all those runs together.
    pub(crate) events: u64,
    pub(crate) statistics: IndexMap<String, Pooled>,
}

impl Outcome {
    /// The points that have a finished run. Without a sweep there is at most one.
    pub(crate) fn points(&self) -> Vec<Point> {
        let point = |runs: &[RunResult]| Point {
            parameters: self.settings.swept(runs[0].id.point),
            replications: runs.len(),
            events: events(runs),
            statistics: estimate::pool(runs),
        };
        self.runs.chunk_by(|a, b| a.id.point == b.id.point).map(point).collect()
    }

    pub(crate) fn events(&self) -> u64 {
        events(&self.runs)
    }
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

impl Stop {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::EndTime => "end_time",
            Self::Requested => "requested",
            Self::Idle => "idle",
        }
    }
}

impl From<devs_core::Stop> for Stop {
    fn from(stop: devs_core::Stop) -> Self {
        match stop {
            devs_core::Stop::Requested => Self::Requested,
            devs_core::Stop::Idle => Self::Idle,
            _ => Self::EndTime,
        }
    }
}

impl<B: TimeBase> From<devs_core::Error<B>> for Failure {
    fn from(error: devs_core::Error<B>) -> Self {
        Self {
            id: RunId::default(),
            time: (error.kind() != ErrorKind::Structure).then(|| error.time().to_string()),
            path: error.path().to_owned(),
            message: error.message().to_owned(),
            location: panics::take_location(),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.time {
            Some(time) => write!(f, "at {time}")?,
            None => f.write_str("before the run")?,
        }
        if !self.path.is_empty() {
            write!(f, ", in `{}`", self.path)?;
        }
        write!(f, ": {}", self.message)?;
        self.location.iter().try_for_each(|location| write!(f, "\n  --> {location}"))
    }
}
