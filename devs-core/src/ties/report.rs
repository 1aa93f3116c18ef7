//! What a check of ties found, as data and as text.

use alloc::{string::String, vec::Vec};
use core::fmt::{self, Display};

use super::Order;
use crate::{message::AnyTime, statistics::Value};

/// The text lists at most this many of a kind.
const LISTED: usize = 12;

/// What [`check`](super::check) found. It displays as a few lines for a person.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The answer.
    pub verdict: Verdict,
    /// How often the run left a choice to declaration order.
    pub ties: u64,
    /// The other orders that were tried.
    pub orders: u64,
    /// Those that changed a result or failed.
    pub orders_that_differ: u64,
    /// The number of values that the run returned.
    pub statistics_compared: usize,
    /// The number of the top model's outputs, in declaration order.
    pub outputs_compared: u64,
    /// From this time on, outputs were too many to keep, and only their number was compared.
    pub outputs_cut_at: Option<AnyTime>,
    /// The statistics that moved.
    pub statistics: Vec<MovedStatistic>,
    /// The output ports that moved.
    pub outputs: Vec<MovedOutput>,
    /// The orders in which the run failed.
    pub failures: Vec<Failure>,
    /// The statistics and ports that moved by no more than float rounding.
    pub rounded: Vec<String>,
    /// The output ports whose messages show as `<opaque>`, whole or in part. That part is not compared.
    pub opaque: Vec<String>,
    /// The earliest tie that was found to matter.
    pub first: Option<Tie>,
    /// The paths of the pools. Ties among their members are neither counted nor reordered.
    pub untried: Vec<String>,
}

/// The answer of a check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// Nothing was left to declaration order, so every order gives this run.
    NoTie,
    /// No order that was tried changed a result.
    NoneMattered,
    /// Some order changed a result, or made the run fail.
    Mattered,
    /// There were ties, but no statistic and no output to judge them by.
    NothingToCompare,
    /// Two runs in declaration order differ, so a difference says nothing about ties.
    Unrepeatable,
}

/// A statistic that depends on the order.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MovedStatistic {
    /// As in the summary.
    pub name: String,
    /// Its value in declaration order.
    pub declared: Value,
    /// The value furthest from that.
    pub other: Value,
    /// An order that gives `other`.
    pub order: Order,
    /// The number of orders in which it moved.
    pub orders: u64,
}

/// An output port that depends on the order.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MovedOutput {
    /// As in `done` or `lane[2]`.
    pub port: String,
    /// The number of its messages in declaration order.
    pub declared_count: u64,
    /// Their number in `order`.
    pub other_count: u64,
    /// The number of times at which they differ.
    pub times: u64,
    /// The first of those times.
    pub time: AnyTime,
    /// The messages at that time, in declaration order.
    pub declared: Vec<String>,
    /// The messages at that time, in `order`.
    pub other: Vec<String>,
    /// The first order in which it moved.
    pub order: Order,
    /// The number of orders in which it moved.
    pub orders: u64,
}

/// A legal order in which the run fails.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// The order.
    pub order: Order,
    /// The run's error.
    pub message: String,
}

/// A tie that matters.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tie {
    /// When it occurs.
    pub time: AnyTime,
    /// The paths of two atomic models that were due, the declared winner first, or those of the
    /// senders in a bag.
    pub components: Vec<String>,
    /// Under Parallel DEVS, where their messages arrive, as in `till.job`.
    pub ports: Vec<String>,
    /// Under Classic DEVS, the rule that would decide it.
    pub pin: Option<Pin>,
    /// An order that changes the result, and would not if it left this tie alone.
    pub order: Order,
}

/// A select rule that a model lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pin {
    /// The name of the coupled model that it belongs in.
    pub model: String,
    /// The rule that keeps the present winner, as in `[clock, worker]`.
    pub rule: String,
    /// The rule that lets the other win.
    pub opposite: String,
    /// Whether the model has select rules already. The new one goes after them.
    pub has_rules: bool,
}

impl Report {
    /// Whether no tie occurred, or none mattered.
    #[must_use]
    #[inline]
    pub fn is_clear(&self) -> bool {
        matches!(self.verdict, Verdict::NoTie | Verdict::NoneMattered)
    }

    #[inline]
    fn write_findings(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let in_orders = |count| fmt::from_fn(move |f| write!(f, "in {count} of {}", self.orders));
        for moved in self.statistics.iter().take(LISTED) {
            writeln!(f, "  {moved}; moved {}", in_orders(moved.orders))?;
        }
        for moved in self.outputs.iter().take(LISTED) {
            writeln!(f, "  {moved}; moved {}", in_orders(moved.orders))?;
        }
        let more = [self.statistics.len(), self.outputs.len()].map(|it| it.saturating_sub(LISTED));
        if more != [0, 0] {
            writeln!(f, "  and {} more", more[0] + more[1])?;
        }
        if let Some(Failure { order, message }) = self.failures.first() {
            let failed = in_orders(self.failures.len() as u64);
            writeln!(f, "  the run fails {failed}; in order {order}: {message}")?;
        }
        self.first.iter().try_for_each(|tie| writeln!(f, "\nThe first tie that matters is {tie}"))
    }
}

impl MovedStatistic {
    /// `other` less `declared`, if both are numbers.
    #[must_use]
    #[inline]
    pub fn change(&self) -> Option<f64> {
        Some(self.other.as_f64()? - self.declared.as_f64()?)
    }
}

impl Display for Report {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (ties, orders) = (count(self.ties, "tie"), count(self.orders, "other order"));
        match self.verdict {
            Verdict::NoTie => writeln!(f, "No tie occurred that was left to declaration order.")?,
            Verdict::NoneMattered => writeln!(
                f,
                "{ties} occurred, and none mattered in the {orders} tried: {} and {} stayed the same.",
                count(self.statistics_compared as u64, "statistic"),
                count(self.outputs_compared, "output")
            )?,
            Verdict::NothingToCompare => writeln!(
                f,
                "{ties} occurred, but the run has no statistic and no output to judge by. \
                 Give the model a statistic."
            )?,
            Verdict::Unrepeatable => writeln!(
                f,
                "Ties cannot be judged, as two runs in the same order differ. Does the model read \
                 the wall clock, draw outside its stream, or walk a `HashMap`?"
            )?,
            Verdict::Mattered => {
                let differ = self.orders_that_differ;
                writeln!(
                    f,
                    "Ties decide the result: {ties} occurred, and {differ} of {orders} changed it.\n"
                )?;
                self.write_findings(f)?;
            }
        }
        if !self.rounded.is_empty() {
            writeln!(f, "Moved by float rounding alone: {}.", list(&self.rounded))?;
        }
        if !self.opaque.is_empty() {
            let ports = list(&self.opaque);
            writeln!(f, "Not compared: what shows as <opaque> in the outputs of {ports}.")?;
        }
        if let Some(time) = self.outputs_cut_at {
            writeln!(f, "From {time} on, outputs were too many to keep, and were only counted.")?;
        }
        if !self.untried.is_empty() {
            writeln!(
                f,
                "Not tried: ties among the members of {}, or in their bags.",
                list(&self.untried)
            )?;
        }
        Ok(())
    }
}

impl Display for MovedStatistic {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, declared, other, order, .. } = self;
        if let Value::Histogram(_) = declared {
            return write!(f, "{name}: other counts in order {order}");
        }
        write!(f, "{name}: {declared} as declared, {other} in order {order}")?;
        let Some(change) = self.change().filter(|_| !matches!(declared, Value::Flag(_))) else {
            return Ok(());
        };
        // The difference has fewer sound digits than the values.
        write!(f, " ({:+}", change as f32)?;
        let percent = declared.as_f64().map(|declared| 100.0 * change / declared.abs());
        match percent.filter(|percent| percent.is_finite()) {
            Some(percent) if percent.abs() < 0.01 => write!(f, ", {percent:+.1e}%)"),
            Some(percent) => write!(f, ", {percent:+.2}%)"),
            None => f.write_str(")"),
        }
    }
}

impl Display for MovedOutput {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { port, declared_count, other_count, time, order, .. } = self;
        let declared_count = count(*declared_count, "output");
        write!(f, "{port}: {declared_count} as declared, {other_count} in order {order}")?;
        if self.times > 0 {
            let (times, declared, other) =
                (count(self.times, "time"), list(&self.declared), list(&self.other));
            write!(f, ", which differ at {times}, first at {time} ({declared} becomes {other})")?;
        }
        Ok(())
    }
}

impl Display for Tie {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (time, components, ports) = (self.time, list(&self.components), list(&self.ports));
        let Some(Pin { model, rule, opposite, has_rules }) = &self.pin else {
            match self.components.len() {
                0 => write!(f, "at {time}, when one input reaches {ports} more than once.")?,
                1 => write!(
                    f,
                    "at {time}, when one message of {components} reaches {ports} more than once."
                )?,
                _ => {
                    write!(f, "at {time}, when messages of {components} reach {ports} in one bag.")?
                }
            }
            return f.write_str(
                "\nParallel DEVS has no select rule. Let the receiver take its whole inbox, and \
                 put the messages in an order of its own.",
            );
        };
        writeln!(f, "at {time}, between {components}.")?;
        let (place, open, close) = if *has_rules {
            ("at the end of the `select` block of", "", "")
        } else {
            ("to", "select { ", " }")
        };
        writeln!(f, "To pin it, add one of these {place} `{model}`:")?;
        writeln!(f, "  {open}{rule};{close}  // as it runs now")?;
        write!(f, "  {open}{opposite};{close}")
    }
}

#[inline]
fn count(number: u64, noun: &str) -> impl Display {
    fmt::from_fn(move |f| write!(f, "{number} {noun}{}", if number == 1 { "" } else { "s" }))
}

/// As in "`a`, `b` and `c`".
#[inline]
fn list(names: &[String]) -> impl Display {
    fmt::from_fn(move |f| {
        for (at, name) in names.iter().enumerate().take(LISTED) {
            let before = match at {
                0 => "",
                _ if at + 1 == names.len() => " and ",
                _ => ", ",
            };
            write!(f, "{before}`{name}`")?;
        }
        match names.len() {
            0 => f.write_str("nothing"),
            1..=LISTED => Ok(()),
            all => write!(f, " and {} more", all - LISTED),
        }
    })
}
