//! What a collector can be given.

use crate::time::{DurationIn, TimeBase, TimeIn};

/// A value that a collector can take: a number, a `bool` as 0 or 1, or a time in seconds.
#[diagnostic::on_unimplemented(
    message = "a collector cannot take `{Self}`",
    label = "expected a number, a `bool` or a duration"
)]
pub trait Observation {
    /// The value as a number.
    fn to_f64(self) -> f64;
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

numbers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64);

impl Observation for bool {
    #[inline]
    fn to_f64(self) -> f64 {
        self.into()
    }
}

impl<B: TimeBase> Observation for DurationIn<B> {
    #[inline]
    fn to_f64(self) -> f64 {
        self.as_secs_f64()
    }
}

impl<B: TimeBase> Observation for TimeIn<B> {
    #[inline]
    fn to_f64(self) -> f64 {
        self.as_secs_f64()
    }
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
