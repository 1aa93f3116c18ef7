//! Sampled variables: their means over the replications, and when those settle.

use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Deserializer, Serialize};

use super::{Estimate, Named, Outcome, RunResult, steadiness};
use crate::model::clock::Ticks;

/// One variable at each sampling time of a run. NaN, or `null` in JSON, is no value.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Samples(pub Vec<f64>);

/// What MSER-5 makes of a variable's mean. Both are `None` if there are too few samples.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Settling {
    pub suggested_warm_up: Option<String>,
    pub drifting: Option<bool>,
    #[serde(skip)]
    pub ticks: Option<Ticks>,
}

/// One variable in all the runs of a point.
pub struct Bundle<'a>(Vec<&'a [f64]>);

pub fn names(runs: &[RunResult]) -> IndexSet<&str> {
    Named::names_in(runs.iter().filter_map(|run| run.series.as_deref()))
}

impl<'a> Bundle<'a> {
    pub fn new(runs: &'a [RunResult], name: &str) -> Self {
        Self(runs.iter().filter_map(|run| Some(&*run.series.as_ref()?.get(name)?.0)).collect())
    }

    /// The number of sampling times in the longest run.
    pub fn times(&self) -> usize {
        self.0.iter().map(|samples| samples.len()).max().unwrap_or(0)
    }

    pub fn estimate(&self, at: usize) -> Estimate {
        Estimate::of(&self.values(at).collect::<Vec<_>>())
    }

    fn values(&self, at: usize) -> impl Iterator<Item = f64> {
        self.0.iter().filter_map(move |samples| samples.get(at).copied().filter(|it| !it.is_nan()))
    }

    /// The sampling times that every run reached and that have a value, and the mean at each.
    fn means(&self) -> (Vec<usize>, Vec<f64>) {
        let common = self.0.iter().map(|samples| samples.len()).min().unwrap_or(0);
        let mean = |at| {
            let (sum, count) = self.values(at).fold((0.0, 0.0), |(sum, n), it| (sum + it, n + 1.0));
            (count > 0.0).then(|| (at, sum / count))
        };
        (0..common).filter_map(mean).unzip()
    }
}

pub(super) fn settling(outcome: &Outcome, runs: &[RunResult]) -> IndexMap<String, Settling> {
    let settling = |name: &str| {
        let (times, means) = Bundle::new(runs, name).means();
        if means.len() < steadiness::FEWEST_SAMPLES {
            return Settling::default();
        }
        let every = outcome.every();
        let ticks = steadiness::transient(&means).map(|dropped| times[dropped] as Ticks * every);
        let suggested_warm_up = ticks.map(|ticks| outcome.clock().show(ticks).to_string());
        Settling { suggested_warm_up, drifting: Some(ticks.is_none()), ticks }
    };
    names(runs).into_iter().map(|name| (name.to_owned(), settling(name))).collect()
}

impl<'de> Deserialize<'de> for Samples {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let values = Vec::<Option<f64>>::deserialize(deserializer)?;
        Ok(Self(values.iter().map(|value| value.unwrap_or(f64::NAN)).collect()))
    }
}
