//! CD++'s numbers: their arithmetic and their comparisons.

use std::{
    cmp::Ordering,
    fmt,
    ops::{Add, Div, Mul, Sub},
};

use devs_core::{
    Message,
    message::{Datum, ParseError},
    save::{Save, Saving},
};

use crate::Truth;

/// Two numbers that differ by no more than this are equal.
const TOLERANCE: f64 = 1e-8;

/// A real number, or [`UNDEFINED`].
///
/// Arithmetic on an undefined value is undefined, and overflow stops at the largest `f64`. `==`
/// allows a difference of 1e-8, and holds between two undefined values. `<` and its like say
/// whether the comparison is known to hold; [`less`](Self::less) and its like also tell false
/// from unknown.
///
/// ```
/// use devs_cdpp::{Truth, UNDEFINED, real};
///
/// assert!(real(1.0) / 0.0 == UNDEFINED);
/// assert_eq!(UNDEFINED.less(1.0), Truth::Unknown);
/// ```
#[derive(Save, Clone, Copy, Default)]
pub struct Real(f64);

/// CD++'s `?`.
pub const UNDEFINED: Real = Real(f64::NAN);

/// A literal of a rule. CD++ rounds it to an `f32`, and then computes with `f64`.
#[inline]
pub const fn real(literal: f32) -> Real {
    Real::new(literal as f64)
}

impl Real {
    /// A number at full precision. NaN is the undefined value.
    #[inline]
    pub const fn new(value: f64) -> Self {
        Self(value.clamp(-f64::MAX, f64::MAX))
    }

    /// The number, or NaN if it is undefined.
    #[inline]
    pub const fn get(self) -> f64 {
        self.0
    }

    /// Whether this is `?`.
    #[inline]
    pub fn is_undefined(self) -> bool {
        self.0.is_nan()
    }

    /// `<`, which is unknown if just one side is undefined.
    #[inline]
    pub fn less(self, other: impl Into<Self>) -> Truth {
        let other = other.into();
        self.if_comparable(other, self < other)
    }

    /// `<=`, which is unknown if just one side is undefined.
    #[inline]
    pub fn at_most(self, other: impl Into<Self>) -> Truth {
        let other = other.into();
        self.if_comparable(other, self <= other)
    }

    /// `>`, which is unknown if just one side is undefined.
    #[inline]
    pub fn greater(self, other: impl Into<Self>) -> Truth {
        other.into().less(self)
    }

    /// `>=`, which is unknown if just one side is undefined.
    #[inline]
    pub fn at_least(self, other: impl Into<Self>) -> Truth {
        other.into().at_most(self)
    }

    #[inline]
    fn if_comparable(self, other: Self, holds: bool) -> Truth {
        if self.is_undefined() == other.is_undefined() { holds.into() } else { Truth::Unknown }
    }
}

impl From<f32> for Real {
    #[inline]
    fn from(literal: f32) -> Self {
        real(literal)
    }
}

impl Message for Real {
    const SAVING: Saving<Self> = Saving::OF_SAVE;

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.show(f)
    }

    fn datum_of(value: &Self) -> Datum {
        if value.is_undefined() { Datum::Nothing } else { Datum::Number(value.0) }
    }

    fn parse(text: &str) -> Result<Self, ParseError> {
        if text.trim() == "?" { Ok(UNDEFINED) } else { f64::parse(text).map(Self::new) }
    }
}

impl fmt::Debug for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_undefined() { f.write_str("?") } else { fmt::Display::fmt(&self.0, f) }
    }
}

impl<R: Into<Real> + Copy> PartialEq<R> for Real {
    #[inline]
    fn eq(&self, &other: &R) -> bool {
        let other = other.into();
        ((self.0 - other.0).abs() <= TOLERANCE) | (self.is_undefined() & other.is_undefined())
    }
}

/// The strict tests are exact, so two numbers can be both `<` and `==`.
impl<R: Into<Real> + Copy> PartialOrd<R> for Real {
    fn partial_cmp(&self, other: &R) -> Option<Ordering> {
        if self == other { Some(Ordering::Equal) } else { self.0.partial_cmp(&(*other).into().0) }
    }

    #[inline]
    fn lt(&self, &other: &R) -> bool {
        self.0 < other.into().0
    }

    #[inline]
    fn gt(&self, &other: &R) -> bool {
        self.0 > other.into().0
    }

    #[inline]
    fn le(&self, other: &R) -> bool {
        (self < other) | (self == other)
    }

    #[inline]
    fn ge(&self, other: &R) -> bool {
        (self > other) | (self == other)
    }
}

macro_rules! operators {
    ($($trait:ident::$method:ident = |$left:ident, $right:ident| $value:expr;)*) => {$(
        impl<R: Into<Real>> $trait<R> for Real {
            type Output = Self;

            #[inline]
            fn $method(self, other: R) -> Self {
                let ($left, $right) = (self.0, other.into().0);
                Self::new($value)
            }
        }
    )*};
}

operators! {
    Add::add = |a, b| a + b;
    Sub::sub = |a, b| a - b;
    Mul::mul = |a, b| a * b;
    Div::div = |a, b| if b.abs() <= TOLERANCE { f64::NAN } else { a / b };
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn literals_are_rounded_and_arithmetic_is_not() {
        assert_eq!(real(0.1).get(), 0.100_000_001_490_116_12);
        assert_eq!((real(1.0) / 3.0).get(), 1.0 / 3.0);
    }

    #[test]
    fn overflow_saturates_and_a_tiny_divisor_is_zero() {
        let largest = Real::new(f64::MAX);
        assert_eq!([largest + largest, largest * -2.0].map(Real::get), [f64::MAX, -f64::MAX]);
        assert!((real(1.0) / Real::new(-1e-8)).is_undefined());
        assert!(!(real(1.0) / Real::new(2e-8)).is_undefined());
        assert!((UNDEFINED * 0.0).is_undefined());
    }

    #[test]
    fn comparisons_follow_the_table() {
        use Truth::{False as F, True as T, Unknown as U};
        let (one, near, far) = (real(1.0), Real::new(1.0 + 5e-9), Real::new(1.0 + 2e-8));
        for (a, b, equal, ordered) in [
            (one, one, true, [F, T, F, T]),
            (one, near, true, [T, T, F, T]),
            (one, far, false, [T, T, F, F]),
            (one, UNDEFINED, false, [U; 4]),
            (UNDEFINED, one, false, [U; 4]),
            (UNDEFINED, UNDEFINED, true, [F, T, F, T]),
        ] {
            assert_eq!((a == b, a != b), (equal, !equal), "{a:?} {b:?}");
            assert_eq!([a.less(b), a.at_most(b), a.greater(b), a.at_least(b)], ordered);
            assert_eq!([a < b, a <= b, a > b, a >= b], ordered.map(Truth::is_true));
        }
    }
}
