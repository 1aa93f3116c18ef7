//! The settings and statistics of a run or an experiment, cut to what a page can show.

use serde::Serialize;

use super::states::excerpt;
use crate::{
    model::{Failure, RunId, Stop},
    results::{Bin, Histogram, Outcome, Pooled, Value},
    settings::Settings,
};

const MOST_POINTS: usize = 1_000;
/// A total over all points of the sweep.
const MOST_STATISTICS: usize = 20_000;
const MOST_BINS: usize = 20_000;
const MOST_BINS_EACH: usize = 200;

#[derive(Serialize)]
pub(super) struct Results<'a> {
    title: Option<&'a str>,
    about: Option<&'a str>,
    settings: Vec<(&'static str, String)>,
    parameters: Vec<(&'a str, String)>,
    ending: String,
    /// Which run of an experiment the events are from.
    recorded: Option<String>,
    failure: Option<&'a Failure>,
    swept: Vec<&'a str>,
    points: Vec<Point>,
    left_out: bool,
}

#[derive(Serialize)]
struct Point {
    values: Vec<String>,
    statistics: Vec<Statistic>,
}

#[derive(Default, Serialize)]
struct Statistic {
    name: String,
    /// Exact, for a single run.
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    number: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    interval: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bins: Option<Vec<(f64, f64, u64)>>,
}

impl<'a> Results<'a> {
    pub fn new(outcome: &'a Outcome, recorded: RunId) -> Self {
        let settings = &outcome.settings;
        let (points, left_out) = points(outcome);
        let fixed = settings.parameters.iter().map(|(name, value)| (&**name, excerpt(value)));
        let swept = settings.sweep.iter().map(|(name, values)| {
            let values: Vec<_> = values.iter().map(ToString::to_string).collect();
            (&**name, excerpt(&values.join(", ")))
        });
        Self {
            title: settings.name.as_deref(),
            about: settings.description.as_deref(),
            settings: setting_list(settings),
            parameters: swept.chain(fixed).collect(),
            ending: ending(outcome),
            recorded: settings.is_experiment().then(|| run_name(settings, recorded)),
            failure: outcome.failures.iter().find(|failure| failure.id == recorded),
            swept: settings.sweep.keys().map(String::as_str).collect(),
            points,
            left_out,
        }
    }
}

fn setting_list(settings: &Settings) -> Vec<(&'static str, String)> {
    let all = [
        ("Model", Some(settings.model.clone())),
        ("End", Some(settings.end.clone())),
        ("Warm-up", Some(settings.warm_up.clone())),
        ("Seed", Some(settings.seed.to_string())),
        ("Tick", Some(settings.tick.clone())),
        ("Replications", settings.replications.map(|count| count.to_string())),
        ("Replication", settings.only_replication.map(|number| number.to_string())),
        ("Input", settings.input.as_ref().map(|path| path.display().to_string())),
    ];
    all.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}

fn ending(outcome: &Outcome) -> String {
    let (finished, failed) = (outcome.runs.len(), outcome.failures.len());
    let ending = match outcome.runs.first() {
        _ if outcome.settings.is_experiment() && failed == 0 => format!("{finished} runs finished"),
        _ if outcome.settings.is_experiment() => {
            format!("{finished} runs finished, {failed} failed")
        }
        None => "Did not finish".into(),
        Some(run) => match run.stop {
            Stop::EndTime => format!("Ran to {}", run.time),
            Stop::Requested => format!("Stopped by the model at {}", run.time),
            Stop::Idle => format!("Idle at {}", run.time),
        },
    };
    [ending].into_iter().chain(outcome.warm_up_note()).collect::<Vec<_>>().join("; ")
}

fn run_name(settings: &Settings, run: RunId) -> String {
    let swept = settings.swept(run.point);
    let values = swept.iter().map(|(name, value)| format!(", {name} = {}", excerpt(value)));
    format!("replication {}{}", run.replication, values.collect::<String>())
}

/// The points that fit, and whether anything did not.
fn points(outcome: &Outcome) -> (Vec<Point>, bool) {
    let mut points: Vec<_> = if outcome.settings.is_experiment() {
        let point = |point: &crate::results::Point| Point {
            values: point.parameters.values().map(|value| excerpt(value)).collect(),
            statistics: point.statistics.iter().map(Statistic::pooled).collect(),
        };
        outcome.points().iter().map(point).collect()
    } else {
        let statistics =
            outcome.runs.iter().map(|run| run.statistics.iter().map(Statistic::single));
        statistics.map(|all| Point { values: Vec::new(), statistics: all.collect() }).collect()
    };
    let mut left_out = points.len() > MOST_POINTS;
    points.truncate(MOST_POINTS);
    let (each, mut bins) = (MOST_STATISTICS / points.len().max(1), 0);
    for Point { statistics, .. } in &mut points {
        let all = statistics.len();
        statistics.truncate(each);
        statistics.retain(|statistic| {
            statistic.bins.as_ref().is_none_or(|own| {
                bins += own.len();
                bins <= MOST_BINS
            })
        });
        left_out |= statistics.len() < all;
    }
    (points, left_out)
}

impl Statistic {
    fn single((name, value): (&String, &Value)) -> Self {
        let plain = Self { name: name.clone(), number: value.as_f64(), ..Self::default() };
        match value {
            Value::Missing => plain,
            Value::Flag(flag) => Self { text: Some(flag.to_string()), ..plain },
            Value::Number(number) if number.is_f64() => plain,
            Value::Number(integer) => Self { text: Some(integer.to_string()), ..plain },
            Value::Text(text) => Self { text: Some(excerpt(text)), ..plain },
            Value::Histogram(histogram) => Self { bins: Some(bins(histogram)), ..plain },
        }
    }

    fn pooled((name, pooled): (&String, &Pooled)) -> Self {
        let plain = Self { name: name.clone(), ..Self::default() };
        match pooled {
            Pooled::Estimate(it) => Self { number: it.mean, interval: it.ci95, ..plain },
            Pooled::Histogram(histogram) => Self { bins: Some(bins(histogram)), ..plain },
            Pooled::Texts { counts } => {
                let counts = counts.iter().map(|(text, count)| format!("{text} (×{count})"));
                Self { text: Some(excerpt(&counts.collect::<Vec<_>>().join(", "))), ..plain }
            }
        }
    }
}

/// Neighbours are joined until they are few enough.
fn bins(Histogram { bins }: &Histogram) -> Vec<(f64, f64, u64)> {
    let join =
        |run: &[Bin]| (run[0].low, run[run.len() - 1].high, run.iter().map(|it| it.count).sum());
    bins.chunks(bins.len().div_ceil(MOST_BINS_EACH).max(1)).map(join).collect()
}
