//! What the runs with the same parameters say together.

use std::num::NonZero;

use indexmap::IndexMap;
use serde::Serialize;

use super::{
    Estimate, Outcome, Pooled, RunResult, Statistics, ended_in_warm_up, estimate, events,
    precision,
    run::{numbers, observations},
    series::{self, Settling},
    steadiness,
};
use crate::settings::Parameters;

/// The runs of an experiment that have the same parameters.
#[derive(Clone, Debug, Serialize)]
pub struct Point {
    /// The values of the swept parameters.
    pub parameters: Parameters,
    /// The number of finished runs.
    pub replications: usize,
    /// The sum over those runs.
    pub events: u64,
    /// How many of those runs measured nothing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ended_in_warm_up: Option<NonZero<usize>>,
    pub statistics: IndexMap<String, Pooled>,
    #[serde(flatten)]
    pub findings: Findings,
}

/// What the settings ask for beyond the statistics.
#[derive(Clone, Debug, Serialize)]
pub struct Findings {
    /// This point less the first, replication by replication.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub differences: Option<IndexMap<String, Estimate>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub precision_reached: Option<bool>,
    /// The number of batches that were completed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub batches: Option<usize>,
    /// The statistics whose batches are not independent.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub correlated: Option<Vec<String>>,
    /// The statistics that went on from one batch into the next.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub not_reset: Option<Vec<String>>,
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub series: IndexMap<String, Settling>,
}

impl Point {
    /// `runs` are those of one point, and there is at least one.
    pub(super) fn new(outcome: &Outcome, runs: &[RunResult]) -> Self {
        let (settings, number) = (&outcome.settings, runs[0].id.point);
        let (study, statistics) = (&settings.study, estimate::pool(runs));
        let correlated = || {
            let names = statistics.keys();
            names.filter(|name| steadiness::is_correlated(&numbers(runs, name))).cloned().collect()
        };
        let findings = Findings {
            differences: (study.compare && number > 0)
                .then(|| differences(runs, outcome.runs_at(0), &statistics)),
            precision_reached: (!study.precision.is_empty())
                .then(|| precision::is_reached(settings, runs)),
            batches: study.batches.map(|_| observations(runs).count()),
            correlated: study.batches.map(|_| correlated()),
            not_reset: runs[0].batches.as_ref().map(|batches| batches.not_reset.clone()),
            series: series::settling(outcome, runs),
        };
        Self {
            parameters: settings.swept(number),
            replications: runs.len(),
            events: events(runs),
            ended_in_warm_up: ended_in_warm_up(runs),
            statistics,
            findings,
        }
    }

    /// The number of replications or batches behind its means.
    pub fn observations(&self) -> usize {
        self.findings.batches.unwrap_or(self.replications)
    }
}

/// A replication has the same random streams at every point, so its noise largely cancels.
fn differences(
    runs: &[RunResult],
    first: &[RunResult],
    statistics: &IndexMap<String, Pooled>,
) -> IndexMap<String, Estimate> {
    let pairs = runs.iter().filter_map(|run| {
        let at = first.binary_search_by_key(&run.id.replication, |run| run.id.replication).ok()?;
        Some(run.observations().iter().zip(first[at].observations()))
    });
    let estimate = |name: &String| {
        let number = |statistics: &Statistics| statistics.get(name)?.as_f64();
        let pairs = pairs.clone().flatten();
        let differences = pairs.filter_map(|(own, first)| Some(number(own)? - number(first)?));
        (name.clone(), Estimate::of(&differences.collect::<Vec<_>>()))
    };
    let numeric = statistics.iter().filter(|(_, pooled)| matches!(pooled, Pooled::Estimate(_)));
    numeric.map(|(name, _)| estimate(name)).collect()
}
