//! The settings and statistics of a run or an experiment, cut to what a page can show.

use indexmap::{IndexMap, IndexSet};
use serde::Serialize;

use super::{bands::Bands, states::excerpt};
use crate::{
    model::{Failure, RunId, Stop, clock::readable},
    results::{self, Bin, Estimate, Histogram, Outcome, Pooled, Unit, Value, remarks},
    settings::{Literal, Settings},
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
    scenario_columns: usize,
    points: Vec<Point>,
    left_out: bool,
    bands: Bands,
    warnings: Vec<String>,
    advice: Option<String>,
}

#[derive(Serialize)]
struct Point {
    values: Vec<String>,
    statistics: Vec<Statistic>,
}

#[derive(Default, Serialize)]
struct Statistic {
    name: String,
    /// As the command line prints it.
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    number: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    interval: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bins: Option<Vec<(f64, f64, u64)>>,
    /// From the first point.
    #[serde(skip_serializing_if = "Option::is_none")]
    difference: Option<Box<Statistic>>,
}

impl<'a> Results<'a> {
    #[inline]
    pub fn new(outcome: &'a Outcome, recorded: RunId) -> Self {
        let settings = outcome.settings;
        let pooled: Vec<_> = outcome.points().take(MOST_POINTS + 1).collect();
        let (points, left_out) = points(outcome, &pooled);
        let fixed = settings.parameters.iter().map(|(name, value)| (&**name, shown(value)));
        let swept = settings.sweep.iter().map(|(name, values)| {
            let values: Vec<_> = values.iter().map(ToString::to_string).collect();
            (&**name, excerpt(&readable(&values.join(", "))))
        });
        Self {
            title: settings.name.as_deref(),
            about: settings.description.as_deref(),
            settings: setting_list(settings),
            parameters: swept.chain(fixed).collect(),
            ending: ending(outcome),
            recorded: settings.is_experiment().then(|| run_name(settings, recorded)),
            failure: outcome.failures.iter().find(|failure| failure.id == recorded),
            swept: settings.swept_names().collect(),
            scenario_columns: settings.scenarios.first().map_or(0, IndexMap::len),
            points,
            left_out,
            bands: Bands::new(outcome),
            warnings: remarks::warnings(outcome),
            advice: remarks::advice(outcome, &pooled),
        }
    }
}

fn shown(value: &Literal) -> String {
    excerpt(&readable(&value.0))
}

#[inline]
fn setting_list(settings: &Settings) -> Vec<(&'static str, String)> {
    let targets = settings.study.precision.iter();
    let targets: Vec<_> = targets.map(|(name, width)| format!("{name} ± {width}")).collect();
    let more =
        settings.study.max_replications.map(|most| format!(" to {most}")).unwrap_or_default();
    let all = [
        ("Model", Some(settings.model.clone())),
        ("End", Some(readable(&settings.end))),
        ("Warm-up", Some(readable(&settings.warm_up))),
        ("Seed", Some(settings.seed.to_string())),
        ("Tick", Some(settings.tick.clone())),
        ("Replications", settings.replications.map(|count| format!("{count}{more}"))),
        ("Precision", (!targets.is_empty()).then(|| targets.join(", "))),
        ("Batches", settings.study.batches.map(|count| count.to_string())),
        (
            "Scenarios",
            (!settings.scenarios.is_empty()).then(|| settings.scenarios.len().to_string()),
        ),
        ("Sampled every", settings.study.every.as_deref().map(readable)),
        ("Replication", settings.only_replication.map(|number| number.to_string())),
        ("Order of ties", settings.tie_order.clone()),
        ("Input", settings.input.as_ref().map(|path| path.display().to_string())),
    ];
    all.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}

#[inline]
fn ending(outcome: &Outcome) -> String {
    let (finished, failed) = (outcome.runs.len(), outcome.failures.len());
    let ending = match outcome.runs.first() {
        _ if outcome.settings.is_experiment() && failed == 0 => format!("{finished} runs finished"),
        _ if outcome.settings.is_experiment() => {
            format!("{finished} runs finished, {failed} failed")
        }
        None => "Did not finish".into(),
        Some(run) => match run.stop {
            Stop::EndTime => format!("Ran to {}", readable(&run.time)),
            Stop::Requested => format!("Stopped by the model at {}", readable(&run.time)),
            Stop::Idle => format!("Idle at {}", readable(&run.time)),
        },
    };
    [ending]
        .into_iter()
        .chain(outcome.branch_note())
        .chain(outcome.warm_up_note())
        .collect::<Vec<_>>()
        .join("; ")
}

fn run_name(settings: &Settings, run: RunId) -> String {
    let swept = settings.swept(run.point);
    let values = swept.iter().map(|(name, value)| format!(", {name} = {}", shown(value)));
    format!("replication {}{}", run.replication, values.collect::<String>())
}

/// The points that fit, and whether anything did not.
#[inline]
fn points(outcome: &Outcome, pooled: &[results::Point]) -> (Vec<Point>, bool) {
    let mut points: Vec<_> = if outcome.settings.is_pooled() {
        let names: IndexSet<_> = pooled.iter().flat_map(|point| point.statistics.keys()).collect();
        let units = names.into_iter().map(|name| (name, Unit::for_points(outcome, pooled, name)));
        let units: IndexMap<_, _> = units.collect();
        let point = |point: &results::Point| {
            let statistic = |(name, value)| {
                let (unit, differences) = (units[&name], point.findings.differences.as_ref());
                let difference = differences.and_then(|all| all.get::<String>(name));
                let difference =
                    difference.map(|it| Statistic::estimate(it, unit.difference(it)).into());
                Statistic { difference, ..Statistic::pooled(name, value, unit) }
            };
            Point {
                values: point.parameters.values().map(shown).collect(),
                statistics: point.statistics.iter().map(statistic).collect(),
            }
        };
        pooled.iter().map(point).collect()
    } else {
        let single = |(name, value): (&String, &Value)| {
            let unit = Unit::of(&outcome.subject.description, name, value.as_f64().unwrap_or(0.0));
            Statistic::single(name, value, unit)
        };
        let statistics = outcome.runs.iter().map(|run| run.statistics.iter().map(single));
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
    fn single(name: &str, value: &Value, unit: Unit) -> Self {
        let plain = Self { name: name.to_owned(), number: value.as_f64(), ..Self::default() };
        match value {
            Value::Missing => plain,
            Value::Flag(flag) => Self { text: Some(flag.to_string()), ..plain },
            Value::Number(number) if number.is_f64() => {
                Self { text: plain.number.map(|it| unit.number(it)), ..plain }
            }
            Value::Number(integer) => Self { text: Some(integer.to_string()), ..plain },
            Value::Text(text) => Self { text: Some(excerpt(text)), ..plain },
            Value::Histogram(histogram) => Self { bins: Some(bins(histogram)), ..plain },
        }
    }

    fn estimate(estimate: &Estimate, text: Option<String>) -> Self {
        Self { text, number: estimate.mean, interval: estimate.ci95, ..Self::default() }
    }

    fn pooled(name: &str, pooled: &Pooled, unit: Unit) -> Self {
        let plain = Self { name: name.to_owned(), ..Self::default() };
        match pooled {
            Pooled::Estimate(it) => {
                Self { name: plain.name, ..Self::estimate(it, unit.estimate(it)) }
            }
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
