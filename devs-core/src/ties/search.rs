//! Repeating a run under other orders, and narrowing a difference down to one tie.

use alloc::{
    collections::{BTreeMap, BTreeSet},
    string::{String, ToString},
    vec::Vec,
};
use core::fmt::Display;

use super::{
    Failure, MovedOutput, MovedStatistic, Order, Reorder, Report, Tie, Verdict,
    outputs::Outputs,
    rounding::{Likeness, Tolerance},
};
use crate::{
    Model,
    inspect::Parts,
    message::AnyTime,
    statistics::{Summary, Value},
};

/// One of the runs of a [`check`].
#[derive(Debug)]
pub struct Trial {
    order: Order,
    until: u128,
    reorder: Option<Reorder>,
    is_given_up: bool,
}

impl Trial {
    /// The observer that the simulation of `model` must be built with.
    pub fn observer<M: Model>(&mut self, model: &M) -> &mut Reorder {
        self.observer_of_parts(Parts::of(model), AnyTime::of::<M::Base>)
    }

    #[doc(hidden)]
    #[inline]
    pub fn observer_of_parts(&mut self, top: Parts<'_>, time: fn(u128) -> AnyTime) -> &mut Reorder {
        let reorder = self.reorder.insert(Reorder::of_parts(top, time, self.order));
        (reorder.referee.until, reorder.outputs) =
            (self.until, Some(Outputs::new(top.0.outline().outputs)));
        reorder
    }

    /// Makes the error that this run returns end the check. Otherwise it is a finding.
    #[inline]
    pub fn give_up(&mut self) {
        self.is_given_up = true;
    }
}

/// Compares a run with the same run under so many other `orders` of its ties.
///
/// `run` builds a fresh simulation with [`Trial::observer`], runs it, and returns the statistics to
/// compare. The top model's outputs are compared too. To find the first tie that matters, it is
/// called a few times more for each doubling of the ties before that one.
///
/// # Errors
/// That of the run in declaration order, or of one that [gives up](Trial::give_up).
///
/// # Panics
/// If `run` succeeds without asking for the observer.
pub fn check<E: Display>(
    orders: u64,
    mut run: impl FnMut(&mut Trial) -> Result<Summary, E>,
) -> Result<Report, E> {
    let mut error = None;
    let run = &mut |trial: &mut Trial| run(trial).map_err(|why| error.insert(why).to_string());
    search(orders, run).ok_or_else(|| error.expect("only an error ends a search"))
}

type Runner<'a> = dyn FnMut(&mut Trial) -> Result<Summary, String> + 'a;

/// A run that has ended.
struct Run {
    reorder: Reorder,
    outputs: Outputs,
    summary: Result<Summary, String>,
}

/// How a run differs from the one in declaration order.
#[derive(Default)]
struct Difference {
    statistics: Vec<MovedStatistic>,
    outputs: Vec<MovedOutput>,
    rounded: Vec<String>,
    failure: Option<String>,
    ties: u64,
    last: Option<Tie>,
}

impl Difference {
    #[inline]
    fn matters(&self) -> bool {
        self.failure.is_some() || !self.statistics.is_empty() || !self.outputs.is_empty()
    }
}

// From here on, `None` means that a run has ended the check.

#[inline]
fn run_once(runner: &mut Runner<'_>, order: Order, until: u128) -> Option<Run> {
    let mut trial = Trial { order, until, reorder: None, is_given_up: false };
    let summary = runner(&mut trial);
    if summary.is_err() && (trial.is_given_up || trial.reorder.is_none()) {
        return None;
    }
    let mut reorder = trial.reorder.expect("each run of a check must use `Trial::observer`");
    let outputs = reorder.outputs.take().expect("a trial keeps its outputs");
    Some(Run { reorder, outputs, summary })
}

#[inline]
fn search(orders: u64, runner: &mut Runner<'_>) -> Option<Report> {
    let Run { reorder, outputs, summary } = run_once(runner, Order::DECLARED, u128::MAX)?;
    let (summary, time, ties) = (summary.ok()?, reorder.time, reorder.referee.ties);
    let mut report = Report {
        verdict: Verdict::NoTie,
        ties,
        orders: 0,
        orders_that_differ: 0,
        statistics_compared: summary.len(),
        outputs_compared: outputs.count(),
        outputs_cut_at: outputs.cut.map(time),
        statistics: Vec::new(),
        outputs: Vec::new(),
        failures: Vec::new(),
        rounded: Vec::new(),
        opaque: if ties > 0 { outputs.opaque_ports() } else { Vec::new() },
        first: None,
    };
    if report.ties == 0 {
        return Some(report);
    }
    let mut search = Search { runner, summary, outputs, time };
    let mut findings = Findings::default();
    for order in (1..=orders).map(Order::new) {
        let difference = search.compare(order, u128::MAX)?;
        report.orders += 1;
        if difference.matters() {
            if report.first.is_none() && search.compare(Order::DECLARED, u128::MAX)?.matters() {
                return Some(Report { verdict: Verdict::Unrepeatable, ..report });
            }
            report.orders_that_differ += 1;
            search.look_for_earlier(order, difference.ties, &mut report.first)?;
        }
        findings.add(order, difference, &mut report);
    }
    let is_moved = |name: &String| {
        findings.statistics.contains_key(name) || findings.outputs.contains_key(name)
    };
    report.rounded = findings.rounded.iter().filter(|name| !is_moved(name)).cloned().collect();
    report.verdict = if report.orders_that_differ > 0 {
        Verdict::Mattered
    } else if report.statistics_compared == 0 && report.outputs_compared == 0 {
        Verdict::NothingToCompare
    } else {
        Verdict::NoneMattered
    };
    Some(report)
}

/// Where each name stands in the report.
#[derive(Default)]
struct Findings {
    statistics: BTreeMap<String, usize>,
    outputs: BTreeMap<String, usize>,
    rounded: BTreeSet<String>,
}

impl Findings {
    #[inline]
    fn add(&mut self, order: Order, difference: Difference, report: &mut Report) {
        for moved in difference.statistics {
            let at = *self.statistics.entry(moved.name.clone()).or_insert(report.statistics.len());
            let size = |moved: &MovedStatistic| moved.change().map(f64::abs);
            match report.statistics.get_mut(at) {
                Some(known) if size(&moved) > size(known) => {
                    *known = MovedStatistic { orders: known.orders + 1, ..moved };
                }
                Some(known) => known.orders += 1,
                None => report.statistics.push(moved),
            }
        }
        for moved in difference.outputs {
            let at = *self.outputs.entry(moved.port.clone()).or_insert(report.outputs.len());
            match report.outputs.get_mut(at) {
                Some(known) => known.orders += 1,
                None => report.outputs.push(moved),
            }
        }
        for name in difference.rounded {
            self.rounded.insert(name);
        }
        report.failures.extend(difference.failure.map(|message| Failure { order, message }));
    }
}

/// The run in declaration order, and the means to try others.
struct Search<'a, 'b> {
    runner: &'a mut Runner<'b>,
    summary: Summary,
    outputs: Outputs,
    time: fn(u128) -> AnyTime,
}

impl Search<'_, '_> {
    /// Runs with `order` deciding the ties before `until`.
    #[inline]
    fn compare(&mut self, order: Order, until: u128) -> Option<Difference> {
        let Run { reorder, outputs, summary } = run_once(self.runner, order, until)?;
        let mut found =
            Difference { ties: reorder.referee.ties, last: reorder.last, ..Default::default() };
        let summary = match summary {
            Ok(summary) => summary,
            Err(message) => return Some(Difference { failure: Some(message), ..found }),
        };
        (found.outputs, found.rounded) = self.outputs.compare(&outputs, order, self.time);
        let tolerance = Tolerance::new((self.time)(1).as_secs_f64());
        let mut compare =
            |name: &str, declared: &Value, other: &Value| match tolerance.values(declared, other) {
                Likeness::Same => {}
                Likeness::Rounded => found.rounded.push(name.into()),
                Likeness::Different => found.statistics.push(MovedStatistic {
                    name: name.into(),
                    declared: declared.clone(),
                    other: other.clone(),
                    order,
                    orders: 1,
                }),
            };
        let mut others = BTreeMap::new();
        for (name, other) in summary.iter() {
            others.insert(name, other);
        }
        for (name, declared) in self.summary.iter() {
            compare(name, declared, others.remove(name).unwrap_or(&Value::Missing));
        }
        others.into_iter().for_each(|(name, other)| compare(name, &Value::Missing, other));
        Some(found)
    }

    /// Replaces `first` if `order`, whose so many `ties` change the result, does so earlier.
    #[inline]
    fn look_for_earlier(&mut self, order: Order, ties: u64, first: &mut Option<Tie>) -> Option<()> {
        let mut most = ties;
        if let Some(first) = first {
            let earlier = self.compare(order, first.time.ticks)?;
            if !earlier.matters() {
                return Some(());
            }
            most = earlier.ties;
        }
        let ties = boundary(most, &mut |ties| self.matters(Order { ties, ..order }))?;
        let mut order = Order { ties, ..order };
        let mut tie = self.compare(order, u128::MAX)?.last;
        if tie.as_ref().is_some_and(|tie| !tie.is_in_bag()) {
            // The winner may have passed several others. The one that counts is the last that it
            // must pass to change the result.
            let is_harmless = &mut |delay| Some(!self.matters(Order { delay, ..order })?);
            let delay = boundary(u64::MAX, is_harmless)? - 1;
            if delay > 0 {
                order.delay = delay;
                tie = self.compare(order, u128::MAX)?.last.or(tie);
            }
        }
        *first = tie.or(first.take());
        Some(())
    }

    #[inline]
    fn matters(&mut self, order: Order) -> Option<bool> {
        Some(self.compare(order, u128::MAX)?.matters())
    }
}

/// A number for which `holds` is true, while it is false for the one before. It must be false for
/// 0 and true for `most`. It may change several times, so the search doubles up from the low end.
#[inline]
fn boundary(most: u64, holds: &mut dyn FnMut(u64) -> Option<bool>) -> Option<u64> {
    let (mut low, mut high) = (0, 1);
    while high < most && !holds(high)? {
        (low, high) = (high, high.saturating_mul(2).min(most));
    }
    while high - low > 1 {
        let middle = low.midpoint(high);
        *(if holds(middle)? { &mut high } else { &mut low }) = middle;
    }
    Some(high)
}
