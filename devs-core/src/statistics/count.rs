//! How often something happened.

use core::{fmt, iter::Sum};

use super::{Collector, Statistic, Summary, Value};
use crate::{
    save::Save,
    time::{TimeBase, TimeIn},
};

/// Counts occurrences. Unlike a plain integer, it returns to zero when the warm-up ends.
#[derive(Save, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count {
    total: u64,
}

impl Count {
    /// A count of zero.
    pub const fn new() -> Self {
        Self { total: 0 }
    }

    /// Counts one more.
    #[inline]
    pub fn increment(&mut self) {
        self.add(1);
    }

    /// Counts so many more.
    #[inline]
    pub fn add(&mut self, occurrences: u64) {
        self.total += occurrences;
    }

    /// The number counted since the start or the warm-up.
    #[inline]
    pub const fn total(&self) -> u64 {
        self.total
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.total.fmt(f)
    }
}

impl Sum for Count {
    fn sum<I: Iterator<Item = Self>>(counts: I) -> Self {
        Self { total: counts.map(|count| count.total).sum() }
    }
}

impl<'a> Sum<&'a Self> for Count {
    fn sum<I: Iterator<Item = &'a Self>>(counts: I) -> Self {
        counts.copied().sum()
    }
}

impl<B: TimeBase> Collector<B> for Count {
    fn start(&mut self, _: TimeIn<B>) {}

    fn reset(&mut self, _: TimeIn<B>) {
        *self = Self::new();
    }
}

impl<B: TimeBase> Statistic<B> for Count {
    fn record(&self, name: &str, _: TimeIn<B>, summary: &mut Summary) {
        if let Some(totals) = &mut summary.totals {
            return totals.add_count(name, self.total);
        }
        summary.push(name, Value::Integer(self.total.into()));
    }
}
