//! Sampled variables as the report plots them: the mean over the replications, with its interval.

use serde::Serialize;

use crate::{
    model::clock::Ticks,
    results::{Outcome, series},
};

const MOST_POINTS: usize = 8;
const MOST_VARIABLES: usize = 24;
const MOST_TIMES: usize = 300;

#[derive(Serialize)]
pub(super) struct Bands {
    variables: Vec<Variable>,
    /// In seconds.
    warm_up: f64,
    left_out: bool,
}

#[derive(Serialize)]
struct Variable {
    name: String,
    /// One in so many samples is drawn.
    stride: usize,
    /// For each of the first points of the sweep.
    lines: Vec<Vec<Sample>>,
}

/// The seconds, the mean, and the interval.
type Sample = (f64, Option<f64>, Option<[f64; 2]>);

impl Bands {
    pub(super) fn new(outcome: &Outcome) -> Self {
        let (clock, every, names) = (outcome.clock(), outcome.every(), series::names(outcome.runs));
        let variable = |&name: &&str| {
            let points = outcome.runs_by_point().take(MOST_POINTS);
            let bundles: Vec<_> = points.map(|runs| series::Bundle::new(runs, name)).collect();
            let times = bundles.iter().map(series::Bundle::times).max().unwrap_or(0);
            let stride = times.div_ceil(MOST_TIMES).max(1);
            let line = |bundle: &series::Bundle| {
                let sample = |at| {
                    let estimate = bundle.estimate(at);
                    (clock.seconds(at as Ticks * every), estimate.mean, estimate.ci95)
                };
                (0..bundle.times()).step_by(stride).map(sample).collect()
            };
            Variable { name: name.to_owned(), stride, lines: bundles.iter().map(line).collect() }
        };
        Self {
            variables: names.iter().take(MOST_VARIABLES).map(variable).collect(),
            warm_up: clock.parse(&outcome.settings.warm_up).map_or(0.0, |time| clock.seconds(time)),
            left_out: names.len() > MOST_VARIABLES || outcome.runs_by_point().count() > MOST_POINTS,
        }
    }
}
