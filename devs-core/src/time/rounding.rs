//! What becomes of a fraction of a tick.

use crate::save::Save;

/// How a value between two ticks is rounded.
#[derive(Save, Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rounding {
    /// Down.
    Floor,
    /// Up.
    Ceil,
    /// To the nearest tick; halves go up.
    #[default]
    HalfUp,
    /// To the nearest tick; halves go down.
    HalfDown,
    /// To the nearest tick; halves go to the even count.
    HalfEven,
    /// To the nearest tick; halves go to the odd count.
    HalfOdd,
}

/// All that rounding needs to know of a fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Leftover {
    Nothing,
    BelowHalf,
    Half,
    AboveHalf,
}

impl Rounding {
    #[inline]
    pub(super) const fn apply(self, whole: u128, leftover: Leftover) -> Option<u128> {
        let up = match (self, leftover) {
            (_, Leftover::Nothing) | (Self::Floor, _) => false,
            (Self::Ceil, _) | (_, Leftover::AboveHalf) => true,
            (_, Leftover::BelowHalf) | (Self::HalfDown, Leftover::Half) => false,
            (Self::HalfUp, Leftover::Half) => true,
            (Self::HalfEven, Leftover::Half) => !whole.is_multiple_of(2),
            (Self::HalfOdd, Leftover::Half) => whole.is_multiple_of(2),
        };
        whole.checked_add(up as u128)
    }

    #[inline]
    pub(super) const fn divide(self, count: u128, divisor: u128) -> Option<u128> {
        let below = count % divisor;
        let above = divisor - below;
        let leftover = if below == 0 {
            Leftover::Nothing
        } else if below < above {
            Leftover::BelowHalf
        } else if below == above {
            Leftover::Half
        } else {
            Leftover::AboveHalf
        };
        self.apply(count / divisor, leftover)
    }
}
