//! A saved run, from which a plan carries on or branches.

use std::path::PathBuf;

use devs_core::save::{Save, Snapshot};

use crate::model::clock::Ticks;

/// A state that has been read, and found to suit the plan.
pub struct Past {
    pub path: PathBuf,
    pub snapshot: Snapshot,
    pub reached: Reached,
    /// Whether each run gets random streams of its own from there.
    pub is_branch: bool,
}

/// How far a saved run had come, beyond what its simulation knows.
#[derive(Save, Clone, Debug, Default)]
pub struct Reached {
    /// All events before this time have happened, and no other.
    pub time: Ticks,
    pub events: u64,
    /// The checksum of the inputs before that time.
    pub inputs: String,
    /// Whether the warm-up has ended.
    pub is_warm: bool,
    /// Whether the model has stopped the run.
    pub is_stopped: bool,
    /// Whether the run had come to its end.
    pub is_whole: bool,
    /// What each batch so far has measured, as JSON.
    pub batches: Vec<String>,
    /// The next sampling time, and each series so far with its name.
    pub samples: (Ticks, Vec<(String, Vec<f64>)>),
}
