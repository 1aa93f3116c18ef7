//! What a person should know before they trust the numbers.

use devs_files::error::{printable, quote};
use indexmap::IndexSet;

use super::{Named, Outcome, Point, Pooled, run::observations, steadiness::FEWEST_SAMPLES};
use crate::{model::clock::readable, settings::Pattern};

/// Reasons to doubt the results.
pub fn warnings(outcome: &Outcome) -> Vec<String> {
    let study = &outcome.settings.study;
    let mut warnings = unmatched_patterns(outcome);
    if study.sample.is_empty() && study.precision.is_empty() && study.batches.is_none() {
        return warnings;
    }
    let [mut drifting, mut not_reset, mut correlated, mut imprecise, mut unvaried] =
        <[Places; 5]>::default();
    let mut is_cut_short = false;
    for point in outcome.points() {
        let found = &point.findings;
        let series = found.series.iter().filter(|(_, series)| series.drifting == Some(true));
        drifting.add(&point, series.map(|(name, _)| name));
        not_reset.add(&point, found.not_reset.iter().flatten());
        correlated.add(&point, found.correlated.iter().flatten());
        imprecise
            .add(&point, study.precision.keys().filter(|_| found.precision_reached == Some(false)));
        let is_unvaried = |name: &&String| matches!(point.statistics.get(*name), Some(Pooled::Estimate(it)) if it.std_dev == Some(0.0));
        let met = study.precision.keys().filter(|_| found.precision_reached == Some(true));
        unvaried.add(&point, met.filter(is_unvaried));
        is_cut_short |= found.batches.map(|count| count as u64) < study.batches;
    }
    let most = outcome.settings.most_replications();
    warnings.extend(drifting.say(
        "still drifting at the end",
        "the run is too short to settle, or the system has no steady state",
    ));
    warnings.extend(not_reset.say(
        "not reset between batches",
        "if that is a running total or mean, its mean over the batches is wrong; keep it in a \
         collector such as `Count` or `Tally`, or reset it in the model's `warm_up`",
    ));
    warnings.extend(correlated.say(
        "the batches are correlated",
        "the intervals are too narrow; use fewer batches or a longer run",
    ));
    warnings.extend(imprecise.say(
        "the precision was not reached",
        &format!("the cap is {most} replications, which --max-replications sets"),
    ));
    warnings.extend(unvaried.say(
        "every replication gave the same value, so the precision was met at once",
        "if a rare event could change it, begin with more --replications",
    ));
    if is_cut_short {
        warnings.push("the model stopped the run, and only whole batches are counted".into());
    }
    warnings
}

/// The warm-up that the sampled series suggest.
pub fn advice(outcome: &Outcome, points: &[Point]) -> Option<String> {
    let series = points.iter().flat_map(|point| &point.findings.series);
    if series.clone().next().is_some() && series.clone().all(|(_, it)| it.drifting.is_none()) {
        return Some(format!("a warm-up is suggested only from {FEWEST_SAMPLES} samples or more"));
    }
    // No warm-up helps a series that drifts, and a warning says so.
    if series.clone().any(|(_, it)| it.drifting == Some(true)) {
        return None;
    }
    let (ticks, name) = series.filter_map(|(name, it)| Some((it.ticks?, name))).max()?;
    let time = readable(&outcome.clock().show(ticks).to_string());
    Some(match ticks {
        0 => "the sampled series need no warm-up (MSER-5)".into(),
        _ => format!("MSER-5 suggests --warm-up {time}, by when {} has settled", quote(name)),
    })
}

fn unmatched_patterns(outcome: &Outcome) -> Vec<String> {
    let patterns = &outcome.settings.study.statistics;
    let names = Named::names_in(observations(outcome.runs).filter(|_| !patterns.is_empty()));
    let unmatched =
        patterns.iter().filter(|it| !names.iter().any(|name| Pattern(it).matches(name)));
    unmatched.map(|pattern| format!("no statistic matches {}", quote(pattern))).collect()
}

/// The names and the points that one warning is about.
#[derive(Default)]
struct Places {
    names: IndexSet<String>,
    first: String,
    count: usize,
}

impl Places {
    fn add<'a>(&mut self, point: &Point, names: impl Iterator<Item = &'a String>) {
        let mut names = names.peekable();
        self.count += usize::from(names.peek().is_some());
        if self.names.is_empty() {
            let values = point.parameters.iter().map(|(name, value)| format!("{name}={value}"));
            self.first = printable(&values.collect::<Vec<_>>().join(", "));
        }
        self.names.extend(names.cloned());
    }

    fn say(&self, fault: &str, meaning: &str) -> Option<String> {
        const MOST_LISTED: usize = 4;
        let mut names: Vec<_> = self.names.iter().take(MOST_LISTED).map(|it| quote(it)).collect();
        names.extend((self.names.len() > MOST_LISTED).then(|| "...".to_owned()));
        let place = match self.count {
            0 => return None,
            _ if self.first.is_empty() => String::new(),
            1 => format!(" at {}", self.first),
            count => format!(" at {count} points, first at {}", self.first),
        };
        Some(format!("{}{place}: {fault}; {meaning}", names.join(", ")))
    }
}
