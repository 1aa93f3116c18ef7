//! Which run it was, and how it ended.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Which run of an experiment. Runs are ordered by point, then by replication.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct RunId {
    pub point: usize,
    pub replication: u64,
}

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Stop {
    EndTime,
    Requested,
    Idle,
}

/// A run that ended in an error.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Failure {
    #[serde(flatten)]
    pub id: RunId,
    /// `None` if the model could not be constructed.
    pub time: Option<String>,
    /// The component at fault. Empty for the top model.
    pub path: String,
    pub message: String,
    /// Where in the source a model panicked.
    pub location: Option<String>,
}

impl Stop {
    pub fn name(self) -> &'static str {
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
