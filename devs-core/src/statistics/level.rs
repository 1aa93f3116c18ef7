//! A quantity that holds its value between events.

use core::fmt;

use super::observation::finite;
use super::origin::origin;
use super::totals::Area;
use super::{Collector, Observation, Statistic, Summary, join};
use crate::time::{Nanos, TimeBase, TimeIn};
use crate::{message::Message, save::Save};

/// Weights each value of a quantity, such as a queue's length, by how long it was held.
///
/// It reports `mean`, `min`, `max` and `current`. A value that is replaced within the same instant
/// was never held, so the extremes do not depend on the order of simultaneous events.
#[derive(Save, Clone, Copy, PartialEq)]
pub struct Level<B: TimeBase = Nanos> {
    current: f64,
    started: TimeIn<B>,
    changed: TimeIn<B>,
    /// The integral from `started` to `changed`, in value times seconds.
    area: f64,
    min: f64,
    max: f64,
}

impl<B: TimeBase> Level<B> {
    /// A level that starts the run at this value. If a model makes it later, it has had this value
    /// since the start, the warm-up or, in a pool, the member's birth.
    ///
    /// # Panics
    /// If the value is NaN or infinite.
    #[track_caller]
    pub fn new(value: impl Observation) -> Self {
        Self::starting(origin(), finite(value))
    }

    fn starting(now: TimeIn<B>, current: f64) -> Self {
        let (min, max) = (f64::INFINITY, f64::NEG_INFINITY);
        Self { current, started: now, changed: now, area: 0.0, min, max }
    }

    /// Gives the level a new value from `now` on.
    ///
    /// # Panics
    /// If the value is NaN or infinite, or `now` is before the last change.
    #[inline]
    #[track_caller]
    pub fn set(&mut self, now: TimeIn<B>, value: impl Observation) {
        if now != self.changed {
            if now < self.changed {
                return self.set_earlier(now, finite(value));
            }
            self.area = self.integral(now);
            (self.min, self.max, self.changed) = (self.min(), self.max(), now);
        }
        self.current = finite(value);
    }

    /// A change from before the measured span only gives the value that the span starts with.
    #[cold]
    #[track_caller]
    fn set_earlier(&mut self, now: TimeIn<B>, value: f64) {
        let changed = self.changed;
        assert!(
            changed == self.started,
            "a level that changed at {changed} cannot be set at {now}"
        );
        self.current = value;
    }

    /// Raises the level from `now` on, or lowers it by a negative change. It panics as `set` does.
    #[inline]
    #[track_caller]
    pub fn add(&mut self, now: TimeIn<B>, change: impl Observation) {
        self.set(now, self.current + change.to_f64());
    }

    /// The value now.
    #[inline]
    pub const fn current(&self) -> f64 {
        self.current
    }

    /// The integral from the start or the warm-up until `now`, in value times seconds.
    #[inline]
    #[track_caller]
    pub fn integral(&self, now: TimeIn<B>) -> f64 {
        self.area + self.current * (now - self.changed).as_secs_f64()
    }

    /// The mean from the start or the warm-up until `now`; NaN if no time has passed.
    #[track_caller]
    pub fn mean(&self, now: TimeIn<B>) -> f64 {
        self.integral(now) / (now - self.started).as_secs_f64()
    }

    /// The least value held, the current one included.
    #[inline]
    pub const fn min(&self) -> f64 {
        // Neither side is NaN, so this need not cost what `f64::min` does.
        if self.current < self.min { self.current } else { self.min }
    }

    /// The greatest value held, the current one included.
    #[inline]
    pub const fn max(&self) -> f64 {
        if self.current > self.max { self.current } else { self.max }
    }
}

/// A level that starts at zero.
impl<B: TimeBase> Default for Level<B> {
    fn default() -> Self {
        Self::new(0.0)
    }
}

/// The current value, which is what a trace of a watched level should show.
impl<B: TimeBase> fmt::Debug for Level<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.current.show(f)
    }
}

impl<B: TimeBase> Collector<B> for Level<B> {
    fn start(&mut self, now: TimeIn<B>) {
        self.reset(now);
    }

    fn reset(&mut self, now: TimeIn<B>) {
        *self = Self::starting(now, self.current);
    }
}

impl<B: TimeBase> Statistic<B> for Level<B> {
    fn record(&self, name: &str, now: TimeIn<B>, summary: &mut Summary) {
        if let Some(totals) = &mut summary.totals {
            return totals.add_level(
                name,
                Area {
                    integral: self.integral(now),
                    seconds: (now - self.started).as_secs_f64(),
                    min: self.min(),
                    max: self.max(),
                },
            );
        }
        summary.push(join(name, "mean"), self.mean(now).into());
        summary.push(join(name, "min"), self.min().into());
        summary.push(join(name, "max"), self.max().into());
        summary.push(join(name, "current"), self.current.into());
    }
}
