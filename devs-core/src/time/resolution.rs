//! The length of a tick.

use core::fmt;

use super::rounding::{Leftover, Rounding};

/// The length of one tick, such as `Millis::TICK`. Each divides all the coarser ones.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Resolution {
    /// The tick is `seconds / 10^decimals`, where `seconds` is 1 or `decimals` is 0.
    pub(super) seconds: u64,
    pub(super) decimals: u32,
    label: &'static str,
}

impl Resolution {
    pub(super) const fn new(seconds: u64, decimals: u32, label: &'static str) -> Self {
        Self { seconds, decimals, label }
    }

    /// Whether this tick is longer than `other`.
    pub const fn is_coarser_than(self, other: Self) -> bool {
        self.seconds > other.seconds || self.decimals < other.decimals
    }

    /// The tick as a time that can be parsed: `1ns`.
    pub const fn label(self) -> &'static str {
        self.label
    }

    /// What follows the number in a time: `ns`, or `e-33s` where SI has no prefix.
    pub(super) fn suffix(self) -> &'static str {
        &self.label[1..]
    }

    pub(super) const fn per_second(self) -> f64 {
        10_u128.pow(self.decimals) as f64 / self.seconds as f64
    }

    /// How many `finer` ticks make one of these, if 128 bits can count them.
    #[inline]
    const fn holds(self, finer: Self) -> Option<u128> {
        let power = 10_u128.pow(finer.decimals - self.decimals);
        power.checked_mul((self.seconds / finer.seconds) as u128)
    }

    /// The way from these ticks to others, to be worked out at compile time.
    pub(super) const fn to(self, other: Self) -> Conversion {
        if other.is_coarser_than(self) {
            Conversion::Divide(other.holds(self))
        } else {
            Conversion::Multiply(self.holds(other))
        }
    }
}

/// A ratio between ticks; `None` stands for one beyond 128 bits.
#[derive(Clone, Copy)]
pub(super) enum Conversion {
    Multiply(Option<u128>),
    Divide(Option<u128>),
}

impl Conversion {
    #[inline]
    pub(super) const fn apply(self, count: u128, rounding: Rounding) -> Option<u128> {
        match self {
            Self::Multiply(Some(ratio)) => count.checked_mul(ratio),
            Self::Divide(Some(ratio)) => rounding.divide(count, ratio),
            _ if count == 0 => Some(0),
            Self::Multiply(None) => None,
            // The least such ratio is an hour in 10^-36 s, over ten times any count.
            Self::Divide(None) => rounding.apply(0, Leftover::BelowHalf),
        }
    }
}

impl fmt::Display for Resolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.label)
    }
}

impl fmt::Debug for Resolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.label)
    }
}
