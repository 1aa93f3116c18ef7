//! Time on any base, with the base erased.

use std::fmt;

/// A time or a duration, in ticks of the model's time base.
pub(crate) type Ticks = u128;

/// Infinity, on every base.
pub(crate) const NEVER: Ticks = Ticks::MAX;

/// Reads and writes the times of one time base.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clock {
    /// The length of a tick, as in `1ns`.
    pub(crate) tick: &'static str,
    parse: fn(&str) -> Result<Ticks, String>,
    show: fn(Ticks, &mut fmt::Formatter<'_>) -> fmt::Result,
    seconds: fn(Ticks) -> f64,
}

impl Clock {
    /// Reads a time with its unit, exactly.
    pub(crate) fn parse(self, text: &str) -> Result<Ticks, String> {
        (self.parse)(text)
    }

    /// The exact time with its unit, as in `2.5s`.
    pub(crate) fn show(self, ticks: Ticks) -> impl fmt::Display {
        fmt::from_fn(move |f| (self.show)(ticks, f))
    }

    pub(crate) fn seconds(self, ticks: Ticks) -> f64 {
        (self.seconds)(ticks)
    }
}
