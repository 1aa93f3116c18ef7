//! The operators of plain time.

use core::fmt::Display;
use core::iter::Sum;
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Rem, Sub, SubAssign};

use super::ticks::{finite, widen};
use super::{DurationIn, Rounding, Ticks, TimeBase, TimeIn, fault};
use sealed::{Number, Sealed};

#[inline]
fn checked_add<T: Ticks>(left: T, right: T) -> Option<T> {
    let sum = left.saturating_add(right);
    (sum != T::MAX || left == T::MAX || right == T::MAX).then_some(sum)
}

#[inline]
fn checked_sub<T: Ticks>(left: T, right: T) -> Option<T> {
    let difference = left.checked_sub(right)?;
    if left == T::MAX {
        core::hint::cold_path();
        return (right != T::MAX).then_some(left);
    }
    Some(difference)
}

macro_rules! operator {
    ($trait:ident $method:ident, $checked:ident, $fault:ident: $left:ident, $right:ident => $out:ident) => {
        impl<B: TimeBase> $trait<$right<B>> for $left<B> {
            type Output = $out<B>;

            #[inline]
            #[track_caller]
            fn $method(self, other: $right<B>) -> $out<B> {
                match $checked(self.0, other.0) {
                    Some(ticks) => $out(ticks),
                    None => fault::$fault::<B>(self.0, other.0),
                }
            }
        }
    };
}

operator!(Sub sub, checked_sub, difference: TimeIn, TimeIn => DurationIn);

macro_rules! shifts {
    ($name:ident) => {
        operator!(Add add, checked_add, sum: $name, DurationIn => $name);
        operator!(Sub sub, checked_sub, difference: $name, DurationIn => $name);

        impl<B: TimeBase> $name<B> {
            /// The sum, unless it is finite and beyond the range of the time base.
            #[inline]
            pub fn checked_add(self, span: DurationIn<B>) -> Option<Self> {
                checked_add(self.0, span.0).map(Self)
            }

            /// The sum, or infinity if that is beyond the range of the time base. Use it to add a
            /// random delay, which may end past the end of time.
            #[inline]
            #[must_use]
            pub fn saturating_add(self, span: DurationIn<B>) -> Self {
                Self(self.0.saturating_add(span.0))
            }

            /// The difference, unless it is negative or both sides are infinite.
            #[inline]
            pub fn checked_sub(self, span: DurationIn<B>) -> Option<Self> {
                checked_sub(self.0, span.0).map(Self)
            }
        }

        impl<B: TimeBase> AddAssign<DurationIn<B>> for $name<B> {
            #[inline]
            #[track_caller]
            fn add_assign(&mut self, span: DurationIn<B>) {
                *self = *self + span;
            }
        }

        impl<B: TimeBase> SubAssign<DurationIn<B>> for $name<B> {
            #[inline]
            #[track_caller]
            fn sub_assign(&mut self, span: DurationIn<B>) {
                *self = *self - span;
            }
        }

        impl<B: TimeBase> Rem<DurationIn<B>> for $name<B> {
            type Output = DurationIn<B>;

            #[inline]
            #[track_caller]
            fn rem(self, period: DurationIn<B>) -> DurationIn<B> {
                assert!(self.is_finite() && !period.is_zero(), "{self} % {period} is not a time");
                DurationIn(finite(widen(self.0) % widen(period.0)).unwrap_or(self.0))
            }
        }
    };
}

shifts!(TimeIn);
shifts!(DurationIn);

impl<B: TimeBase> Sum for DurationIn<B> {
    fn sum<I: Iterator<Item = Self>>(spans: I) -> Self {
        spans.fold(Self::ZERO, Add::add)
    }
}

impl<'a, B: TimeBase> Sum<&'a Self> for DurationIn<B> {
    fn sum<I: Iterator<Item = &'a Self>>(spans: I) -> Self {
        spans.copied().sum()
    }
}

/// A number that multiplies or divides a duration, to the nearest tick; halves round up.
///
/// Integers are exact. An `f64` works to its own precision, about 16 digits.
#[diagnostic::on_unimplemented(
    message = "a duration cannot be multiplied or divided by `{Self}`",
    label = "expected an integer or an `f64`",
    note = "for the ratio of two durations, divide their `as_secs_f64()`"
)]
pub trait Factor: Sealed + Copy + Display {}

mod sealed {
    pub enum Number {
        Whole(u128),
        Real(f64),
    }

    pub trait Sealed {
        /// `None` if it is negative or NaN.
        fn number(self) -> Option<Number>;
    }
}

macro_rules! whole_factors {
    ($($integer:ty)*) => {$(
        impl Factor for $integer {}

        impl Sealed for $integer {
            #[inline]
            fn number(self) -> Option<Number> {
                u128::try_from(self).ok().map(Number::Whole)
            }
        }
    )*};
}

whole_factors!(u8 u16 u32 u64 u128 usize i32 i64);

impl Factor for f64 {}

impl Sealed for f64 {
    #[inline]
    fn number(self) -> Option<Number> {
        (self >= 0.0).then_some(Number::Real(self))
    }
}

#[cold]
#[inline(never)]
#[track_caller]
fn undefined<B: TimeBase>(span: DurationIn<B>, operator: char, factor: impl Factor) -> ! {
    panic!("a delay cannot be negative or undefined, but {span} {operator} {factor} is")
}

/// The cast saturates, and `finite` then refuses the result.
fn nearest(ticks: f64) -> Option<u128> {
    Some(libm::round(ticks) as u128)
}

impl<B: TimeBase, F: Factor> Mul<F> for DurationIn<B> {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn mul(self, factor: F) -> Self {
        let ticks = match factor.number() {
            None => undefined(self, '*', factor),
            Some(Number::Whole(0) | Number::Real(0.0)) if !self.is_finite() => {
                undefined(self, '*', factor)
            }
            Some(Number::Real(f64::INFINITY)) if self.is_zero() => undefined(self, '*', factor),
            Some(Number::Real(f64::INFINITY)) => return Self::INFINITY,
            Some(_) if !self.is_finite() => return self,
            Some(Number::Whole(factor)) => widen(self.0).checked_mul(factor),
            Some(Number::Real(factor)) => nearest(widen(self.0) as f64 * factor),
        };
        match ticks.and_then(finite) {
            Some(ticks) => Self(ticks),
            None => fault::overflow::<B>(format_args!("{self} * {factor}")),
        }
    }
}

impl<B: TimeBase, F: Factor> Div<F> for DurationIn<B> {
    type Output = Self;

    #[inline]
    #[track_caller]
    fn div(self, divisor: F) -> Self {
        let ticks = match divisor.number() {
            None | Some(Number::Whole(0) | Number::Real(0.0)) => undefined(self, '/', divisor),
            Some(Number::Real(f64::INFINITY)) if !self.is_finite() => undefined(self, '/', divisor),
            Some(_) if !self.is_finite() => return self,
            Some(Number::Whole(divisor)) => Rounding::HalfUp.divide(widen(self.0), divisor),
            Some(Number::Real(divisor)) => nearest(widen(self.0) as f64 / divisor),
        };
        match ticks.and_then(finite) {
            Some(ticks) => Self(ticks),
            None => fault::overflow::<B>(format_args!("{self} / {divisor}")),
        }
    }
}

impl<B: TimeBase, F: Factor> MulAssign<F> for DurationIn<B> {
    #[inline]
    #[track_caller]
    fn mul_assign(&mut self, factor: F) {
        *self = *self * factor;
    }
}

impl<B: TimeBase, F: Factor> DivAssign<F> for DurationIn<B> {
    #[inline]
    #[track_caller]
    fn div_assign(&mut self, divisor: F) {
        *self = *self / divisor;
    }
}

macro_rules! factor_first {
    ($($factor:ty)*) => {$(
        impl<B: TimeBase> Mul<DurationIn<B>> for $factor {
            type Output = DurationIn<B>;

            #[inline]
            #[track_caller]
            fn mul(self, span: DurationIn<B>) -> DurationIn<B> {
                span * self
            }
        }
    )*};
}

// One integer only, so that the type of `2 * span` is known at once.
factor_first!(u64 f64);
