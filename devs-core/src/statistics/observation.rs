//! What a collector can be given.

use crate::time::{DurationIn, Ticks, TimeBase, TimeIn};

/// A value that a collector can take: a number, a `bool` as 0 or 1, or a time in seconds.
#[diagnostic::on_unimplemented(
    message = "a collector cannot take `{Self}`",
    label = "expected a number, a `bool` or a duration"
)]
pub trait Observation {
    /// The value as a number.
    fn to_f64(self) -> f64;

    /// How far, as a share of itself, that number may lie from the `f64` nearest to what was meant.
    #[doc(hidden)]
    #[must_use]
    fn slack() -> f64
    where
        Self: Sized,
    {
        0.0
    }
}

macro_rules! numbers {
    ($($number:ty)*) => {$(
        impl Observation for $number {
            #[inline]
            fn to_f64(self) -> f64 {
                self as f64
            }
        }
    )*};
}

numbers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f64);

impl Observation for f32 {
    #[inline]
    fn to_f64(self) -> f64 {
        self.into()
    }

    #[inline]
    fn slack() -> f64 {
        f64::from(Self::EPSILON) / 2.0
    }
}

impl Observation for bool {
    #[inline]
    fn to_f64(self) -> f64 {
        self.into()
    }
}

macro_rules! times {
    ($($time:ident)*) => {$(
        impl<B: TimeBase> Observation for $time<B> {
            #[inline]
            fn to_f64(self) -> f64 {
                self.as_secs_f64()
            }

            /// A wide count of ticks is rounded before it is divided into seconds.
            #[inline]
            fn slack() -> f64 {
                if B::Ticks::BITS > 64 { 2.0 * f64::EPSILON } else { 0.0 }
            }
        }
    )*};
}

times!(DurationIn TimeIn);

#[inline]
pub(super) fn slack_of<T: Observation>(_: &T) -> f64 {
    T::slack()
}

/// One NaN or infinity would silently spoil every later result.
#[inline]
#[track_caller]
pub(super) fn finite(observation: impl Observation) -> f64 {
    let value = observation.to_f64();
    if !value.is_finite() {
        refuse(value);
    }
    value
}

#[cold]
#[inline(never)]
#[track_caller]
fn refuse(value: f64) -> ! {
    panic!("a collector takes finite numbers, but it was given {value}")
}
