//! What a check of ties found, as text for a person.

use alloc::string::String;
use core::fmt::{self, Display};

use super::{Failure, MovedOutput, MovedStatistic, Pin, Report, Tie, Verdict};
use crate::statistics::Value;

/// The text lists at most this many of a kind.
const LISTED: usize = 12;

impl Report {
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
        if self.is_in_bag() {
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
        }
        write!(f, "at {time}, between {components}.")?;
        let Some(Pin { model, rule, opposite, has_rules }) = &self.pin else { return Ok(()) };
        let (place, open, close) = if *has_rules {
            ("at the end of the `select` block of", "", "")
        } else {
            ("to", "select { ", " }")
        };
        let Some(opposite) = opposite else {
            writeln!(f, "\nIf the oldest member should go first, add this {place} `{model}`:")?;
            return write!(f, "  {open}{rule};{close}");
        };
        writeln!(f, "\nTo pin it, add one of these {place} `{model}`:")?;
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
