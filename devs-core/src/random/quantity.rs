//! What the parameters of a random draw are measured in.

use crate::time::{DurationIn, TimeBase};

/// An `f64` or a duration. Where the two meet, a number counts seconds.
///
/// Only this crate implements it.
#[diagnostic::on_unimplemented(
    message = "a random draw cannot be measured in `{Self}`",
    label = "expected an `f64`, such as `2.0`, or a simulated `Duration`"
)]
pub trait Quantity: Sealed + Copy {}

pub trait Sealed {
    fn to_number(self) -> f64;
    fn from_number(number: f64) -> Self;
}

impl Quantity for f64 {}

impl Sealed for f64 {
    #[inline]
    fn to_number(self) -> f64 {
        self
    }

    #[inline]
    fn from_number(number: f64) -> Self {
        number
    }
}

impl<B: TimeBase> Quantity for DurationIn<B> {}

impl<B: TimeBase> Sealed for DurationIn<B> {
    #[inline]
    fn to_number(self) -> f64 {
        self.as_secs_f64()
    }

    #[inline]
    #[track_caller]
    fn from_number(seconds: f64) -> Self {
        Self::from_draw(seconds)
    }
}
