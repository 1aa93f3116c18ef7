//! The panics of time arithmetic, kept off the hot path.

use core::fmt::Display;

use super::ticks::widen;
use super::{DurationIn, Ticks, TimeBase};

pub(super) fn longest<B: TimeBase>() -> DurationIn<B> {
    DurationIn::from_ticks(B::Ticks::MAX.wrapping_sub(B::Ticks::ONE))
}

#[cold]
#[inline(never)]
#[track_caller]
pub(super) fn overflow<B: TimeBase>(what: impl Display) -> ! {
    panic!(
        "time overflows: {what} is beyond {}, the most that `{}` can count; \
         use `INFINITY` for never, or a time base with a longer range",
        longest::<B>(),
        B::NAME
    )
}

/// A `const fn` cannot format its operands.
#[cold]
#[inline(never)]
#[track_caller]
pub(super) const fn conversion_overflow() -> ! {
    panic!(
        "time overflows: this is more than the time base can count; \
         use `INFINITY` for never, or a time base with a longer range"
    )
}

#[cold]
#[inline(never)]
#[track_caller]
pub(super) fn sum<B: TimeBase>(left: B::Ticks, right: B::Ticks) -> ! {
    let [left, right] = [left, right].map(DurationIn::<B>::from_ticks);
    overflow::<B>(format_args!("{left} + {right}"))
}

#[cold]
#[inline(never)]
#[track_caller]
pub(super) fn difference<B: TimeBase>(left: B::Ticks, right: B::Ticks) -> ! {
    assert!(widen(left) != widen(right), "infinity minus infinity is not a time");
    negative(DurationIn::<B>::from_ticks(left), DurationIn::<B>::from_ticks(right))
}

#[cold]
#[inline(never)]
#[track_caller]
pub(super) fn negative(left: impl Display, right: impl Display) -> ! {
    panic!("a time or delay cannot be negative, but {left} - {right} is")
}
