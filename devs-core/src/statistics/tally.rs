//! The mean, spread and extremes of separate observations.

use core::iter::Sum;

use super::observation::finite;
use super::{Collector, Observation, Statistic, Summary, Value, join};
use crate::{
    save::Save,
    time::{TimeBase, TimeIn},
};

/// Summarises observations such as waiting times, in constant memory.
///
/// It reports `count`, `mean`, `variance`, `min` and `max`. Tallies can be pooled with `sum()`.
#[derive(Save, Clone, Copy, Debug, PartialEq)]
pub struct Tally {
    count: u64,
    mean: f64,
    /// The sum of squared distances from the mean (Welford), which no large offset can swamp.
    squares: f64,
    min: f64,
    max: f64,
}

impl Tally {
    /// A tally of nothing.
    pub const fn new() -> Self {
        Self { count: 0, mean: 0.0, squares: 0.0, min: f64::INFINITY, max: f64::NEG_INFINITY }
    }

    /// Takes one observation.
    ///
    /// # Panics
    /// If it is NaN or infinite.
    #[inline]
    #[track_caller]
    pub fn add(&mut self, observation: impl Observation) {
        let value = finite(observation);
        self.count += 1;
        let distance = value - self.mean;
        self.mean += distance / self.count as f64;
        self.squares += distance * (value - self.mean);
        // Neither side is NaN, so these need not cost what `f64::min` and `max` do.
        self.min = if value < self.min { value } else { self.min };
        self.max = if value > self.max { value } else { self.max };
    }

    /// This tally with zeros added, up to `count` observations.
    pub(crate) fn padded_with_zeros(mut self, count: u64) -> Self {
        self.merge(&Self { count: count - self.count, min: 0.0, max: 0.0, ..Self::new() });
        self
    }

    /// Takes all the observations of another tally.
    pub fn merge(&mut self, other: &Self) {
        if other.count == 0 {
            return;
        }
        let distance = other.mean - self.mean;
        let share = other.count as f64 / (self.count + other.count) as f64;
        self.squares += other.squares + distance * share * self.count as f64 * distance;
        self.mean += distance * share;
        self.count += other.count;
        self.min = self.min.min(other.min);
        self.max = self.max.max(other.max);
    }

    /// The number of observations.
    pub const fn count(&self) -> u64 {
        self.count
    }

    /// Their sum.
    pub const fn total(&self) -> f64 {
        self.mean * self.count as f64
    }

    /// Their mean; NaN if there are none.
    pub const fn mean(&self) -> f64 {
        self.unless_empty(self.mean)
    }

    /// Their sample variance, over `count - 1`; NaN if there are fewer than two.
    pub const fn variance(&self) -> f64 {
        if self.count < 2 { f64::NAN } else { self.squares / (self.count - 1) as f64 }
    }

    /// Their sample standard deviation: the square root of the variance.
    pub fn std_dev(&self) -> f64 {
        libm::sqrt(self.variance())
    }

    /// The least; NaN if there are none.
    pub const fn min(&self) -> f64 {
        self.unless_empty(self.min)
    }

    /// The greatest; NaN if there are none.
    pub const fn max(&self) -> f64 {
        self.unless_empty(self.max)
    }

    const fn unless_empty(&self, value: f64) -> f64 {
        if self.count == 0 { f64::NAN } else { value }
    }
}

impl Default for Tally {
    fn default() -> Self {
        Self::new()
    }
}

impl Sum for Tally {
    fn sum<I: Iterator<Item = Self>>(tallies: I) -> Self {
        let mut pooled = Self::new();
        tallies.for_each(|tally| pooled.merge(&tally));
        pooled
    }
}

impl<'a> Sum<&'a Self> for Tally {
    fn sum<I: Iterator<Item = &'a Self>>(tallies: I) -> Self {
        tallies.copied().sum()
    }
}

impl<B: TimeBase> Collector<B> for Tally {
    fn start(&mut self, _: TimeIn<B>) {}

    fn reset(&mut self, _: TimeIn<B>) {
        *self = Self::new();
    }
}

impl<B: TimeBase> Statistic<B> for Tally {
    fn record(&self, name: &str, _: TimeIn<B>, summary: &mut Summary) {
        if let Some(totals) = &mut summary.totals {
            return totals.add_tally(name, self);
        }
        summary.push(join(name, "count"), Value::Integer(self.count.into()));
        summary.push(join(name, "mean"), self.mean().into());
        summary.push(join(name, "variance"), self.variance().into());
        summary.push(join(name, "min"), self.min().into());
        summary.push(join(name, "max"), self.max().into());
    }
}
