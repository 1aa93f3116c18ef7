//! Chooses the unit in which a dump counts time.

use std::{fmt, ops::RangeInclusive};

use crate::model::clock::{Clock, Ticks};

/// The standard's units, as powers of ten of a second: 1 fs to 100 s.
const STANDARD: RangeInclusive<i32> = -15..=2;
/// GTKWave and pyvcd also read attoseconds and zeptoseconds.
const FINEST: i32 = -21;
/// Viewers hold a time in a signed 64-bit integer.
const LATEST: u128 = i64::MAX as u128;

#[derive(Clone, Copy, Debug)]
pub(super) struct Timescale {
    /// The unit is `10^exponent` seconds.
    exponent: i32,
    /// A tick is `tick_seconds * 10^tick_exponent` seconds.
    tick_seconds: u128,
    tick_exponent: i32,
}

impl Timescale {
    /// The standard unit nearest to the tick. It is finer if times that are multiples of `grain`
    /// need that, and coarser if the `last` time would not fit.
    pub(super) fn choose(clock: Clock, grain: Ticks, last: Ticks) -> Self {
        let seconds = clock.seconds(1);
        let tick_exponent = seconds.log10().round().min(0.0) as i32;
        let tick_seconds = seconds.max(1.0) as u128;
        let exponent = tick_exponent.max(*STANDARD.start());
        let mut scale = Self { exponent, tick_seconds, tick_exponent };
        while !scale.is_exact(grain) && scale.exponent > FINEST {
            scale.exponent -= 3;
        }
        while !scale.holds(last) && scale.exponent < *STANDARD.end() {
            scale.exponent += 1;
        }
        scale
    }

    /// A time in this unit, rounded down.
    pub(super) fn count(self, time: Ticks) -> u128 {
        time.saturating_mul(self.tick_seconds) / self.divisor()
    }

    pub(super) fn is_exact(self, time: Ticks) -> bool {
        time.saturating_mul(self.tick_seconds).is_multiple_of(self.divisor())
    }

    pub(super) fn holds(self, time: Ticks) -> bool {
        self.count(time) <= LATEST
    }

    fn divisor(self) -> u128 {
        10_u128.pow(self.exponent.abs_diff(self.tick_exponent))
    }
}

impl fmt::Display for Timescale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let steps = self.exponent.abs_diff(FINEST);
        let unit = ["zs", "as", "fs", "ps", "ns", "us", "ms", "s"][steps as usize / 3];
        write!(f, "{}{unit}", 10_u32.pow(steps % 3))
    }
}
