//! The value of a statistic.

use serde::{Deserialize, Serialize};

/// What one run gave for one statistic. It comes back from JSON exactly as it was.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Value {
    /// No value, such as the mean of nothing.
    Missing,
    Flag(bool),
    /// An integer or a finite float. JSON has no infinity, so that is the text `inf`.
    Number(serde_json::Number),
    Text(String),
    Histogram(Histogram),
}

/// Counts of observations.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Histogram {
    /// In rising order. Empty bins may be left out.
    pub(crate) bins: Vec<Bin>,
}

/// The number of observations from `low` up to `high`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Bin {
    pub(crate) low: f64,
    pub(crate) high: f64,
    pub(crate) count: u64,
}

impl Value {
    /// A flag counts as 0 or 1, so that its mean is a proportion.
    pub(crate) fn as_f64(&self) -> Option<f64> {
        match self {
            Self::Flag(flag) => Some(f64::from(*flag)),
            Self::Number(number) => number.as_f64(),
            _ => None,
        }
    }
}
