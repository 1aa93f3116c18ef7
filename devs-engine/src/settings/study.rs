//! What is measured, and how it is analysed: samples, inner statistics, precision and batches.

use std::path::PathBuf;

use devs_core::Message;
use devs_files::error::{Error, Result, quote};
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::{Given, Key, Literal, MAX_RUNS, Origin, Request, Settings, any_matches, plan::count};
use crate::model::clock::{Clock, NEVER, Ticks};

/// The most sampled values in one run: sampling times, times variables.
pub const MAX_SAMPLES: usize = 50_000_000;
const MAX_BATCHES: u64 = 100_000;
/// Fewer give so rough an interval that it is often narrow by luck.
const FIRST_REPLICATIONS: u64 = 10;
const USUAL_MAX_REPLICATIONS: u64 = 10_000;

/// The part of the settings that a study adds. Each is left out of a file unless it is used.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Study {
    /// Patterns of watched variables.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sample: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub every: Option<String>,
    /// Patterns of inner statistics.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub statistics: Vec<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub compare: bool,
    /// The [`Target`] of each statistic.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub precision: IndexMap<String, Literal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_replications: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub batches: Option<u64>,
}

/// The files of a study. They are no part of its settings, as they decide no result.
#[derive(Clone, Debug, Default)]
pub struct StudyFiles {
    pub series: Option<PathBuf>,
    pub records: Option<PathBuf>,
}

/// The widest that half of an interval may be.
#[derive(Clone, Copy, Debug)]
pub enum Target {
    /// As a share of the mean.
    Relative(f64),
    Absolute(f64),
}

impl Target {
    /// Reads `2%` or `0.5`.
    pub fn parse(text: &str) -> Option<Self> {
        let positive = |text: &str| text.trim().parse().ok().filter(|&size: &f64| size > 0.0);
        match text.strip_suffix('%') {
            Some(percent) => positive(percent).map(|percent| Self::Relative(percent / 100.0)),
            None => positive(text).map(Self::Absolute),
        }
    }
}

impl StudyFiles {
    pub fn new(request: &Request) -> Self {
        let path = |key| request.settings.get(&key).map(|given| PathBuf::from(&given.text));
        Self { series: path(Key::Series), records: path(Key::Records) }
    }
}

/// Completes `settings`, whose parameters are chosen, for a run from `warm_up` to `end`.
#[inline]
pub(super) fn fill(
    settings: &mut Settings,
    request: &Request,
    clock: Clock,
    (warm_up, end): (Ticks, Ticks),
) -> Result<()> {
    let given = |key| request.settings.get(&key);
    let list = |key| given(key).map(patterns).transpose().map(Option::unwrap_or_default);
    (settings.study.sample, settings.study.statistics) =
        (list(Key::Sample)?, list(Key::Statistics)?);
    settings.study.every = every(request, clock, end)?.map(|every| clock.show(every).to_string());
    if let Some(compare) = given(Key::Compare) {
        settings.study.compare = compares(compare, settings)?;
    }
    if let Some(precision) = given(Key::Precision).filter(|_| settings.only_replication.is_none()) {
        settings.study.precision = targets(precision, clock)?;
        let Study { precision: targets, statistics, .. } = &mut settings.study;
        for name in targets.keys().filter(|name| name.contains('.')) {
            // A component's statistic is measured only if it is asked for.
            if !any_matches(statistics, name) {
                statistics.push(name.clone());
            }
        }
        let (first, most) = replications(settings, given(Key::MaxReplications), precision)?;
        (settings.replications, settings.study.max_replications) = (Some(first), Some(most));
    } else if let Some(Given { origin: flag @ Origin::Flag(_), .. }) = given(Key::MaxReplications)
        && given(Key::Precision).is_none()
    {
        return Err(flag.error("it is the cap of --precision, which is not given"));
    }
    if let Some(batches) = given(Key::Batches) {
        let number = count(batches, 2, MAX_BATCHES)?;
        if settings.replications.is_some() {
            return Err(batches.origin.error(
                "batches cut one long run in place of replications; \
                 leave out --replications and --precision",
            ));
        } else if end == NEVER || end - warm_up < number.into() {
            return Err(batches.origin.error("batches need a finite --end, and a tick for each"));
        }
        settings.study.batches = Some(number);
    }
    Ok(())
}

fn items(given: &Given) -> impl Iterator<Item = &str> {
    given.text.split(',').map(str::trim).filter(|item| !item.is_empty())
}

#[inline]
fn patterns(given: &Given) -> Result<Vec<String>> {
    let patterns: Vec<_> = items(given).map(str::to_owned).collect();
    if patterns.is_empty() && matches!(given.origin, Origin::Flag(_)) {
        return Err(given.origin.error("name a path, such as `queue.busy` or `queue.*`"));
    }
    Ok(patterns)
}

#[inline]
fn every(request: &Request, clock: Clock, end: Ticks) -> Result<Option<Ticks>> {
    let given = |key| request.settings.get(&key);
    let Some(sample) = given(Key::Sample).filter(|sample| items(sample).next().is_some()) else {
        let message = "name the watched variables with --sample, as in `--sample queue.busy`";
        let stray = given(Key::Every).or(given(Key::Series));
        return stray.map_or(Ok(None), |stray| Err(stray.origin.error(message)));
    };
    let message = if request.parameters.contains_key("every") {
        "say how often with --every; in a run file, `every` is the model's parameter, \
         unless that stands under [parameters] too"
    } else {
        "say how often with --every, as in `--every 15min`"
    };
    let Given { text, origin } = given(Key::Every).ok_or_else(|| sample.origin.error(message))?;
    match clock.parse(text).map_err(|why| origin.error(why))? {
        0 | NEVER => Err(origin.error("the time between samples must be finite and above zero")),
        every if end != NEVER && end / every > MAX_SAMPLES as Ticks => Err(origin.error(format!(
            "{} samples are past the limit of {MAX_SAMPLES} in a run",
            end / every
        ))),
        every => Ok(Some(every)),
    }
}

fn compares(given: &Given, settings: &Settings) -> Result<bool> {
    let is_asked = bool::parse(given.text.trim()).map_err(|why| given.origin.error(why))?;
    match given.origin {
        Origin::Flag(_) if is_asked => settings.check_comparable().map(|()| true),
        // Flags may have narrowed a run file's experiment to one point.
        _ => Ok(is_asked && settings.points() > 1),
    }
}

#[inline]
fn targets(given: &Given, clock: Clock) -> Result<IndexMap<String, Literal>> {
    let target = |item: &str| {
        let (name, text) = item.rsplit_once('=')?;
        let seconds = || Some(clock.seconds(clock.parse(text).ok()?).to_string());
        let text = Target::parse(text).map(|_| text.trim().to_owned()).or_else(seconds)?;
        Target::parse(&text).map(|_| (name.trim().to_owned(), Literal(text)))
    };
    let refusal = |item: &str| {
        given.origin.error(format!(
            "{} is no statistic with a half-width above zero, such as `mean_wait=2%`, \
             `mean_wait=0.5` or `mean_wait=30s`",
            quote(item)
        ))
    };
    let targets = items(given).map(|item| target(item).ok_or_else(|| refusal(item)));
    let targets = targets.collect::<Result<IndexMap<_, _>>>()?;
    if targets.is_empty() { Err(refusal(&given.text)) } else { Ok(targets) }
}

/// The fewest and the most replications at each point.
#[inline]
fn replications(settings: &Settings, cap: Option<&Given>, precision: &Given) -> Result<(u64, u64)> {
    let room = MAX_RUNS / settings.points() as u64;
    let usual = USUAL_MAX_REPLICATIONS.max(settings.replications.unwrap_or(0)).min(room);
    let most = cap.map_or(Ok(usual), |cap| count(cap, 2, room))?;
    let first = settings.replications.unwrap_or(FIRST_REPLICATIONS.min(most)).max(2);
    if first > most {
        let message = format!("it would begin with {first} replications, and may have only {most}");
        return Err(precision.origin.error(message));
    }
    Ok((first, most))
}

impl Settings {
    pub fn check_comparable(&self) -> Result<()> {
        let message = "--compare needs two points or more: give --sweep or --scenarios";
        if self.points() > 1 { Ok(()) } else { Err(Error::new(message)) }
    }
}
