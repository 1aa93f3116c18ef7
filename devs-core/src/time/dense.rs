//! Super-dense time: a real time, and a counter that orders what happens within it.

use core::ops::{Add, AddAssign, Sub};

use super::{DurationIn, TimeBase, TimeIn, fault};
use crate::save::Save;

/// An instant `(real, counter)`, ordered by real time and then by counter.
///
/// Adding a span advances it: `(a, b) + (0, d) = (a, b + d)`, and otherwise
/// `(a, b) + (c, d) = (a + c, d)`. Subtracting an earlier instant gives the one span between them.
/// A plain duration `d` counts as `(d, 0)`.
#[derive(Save, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DenseTimeIn<B: TimeBase> {
    real: TimeIn<B>,
    counter: u64,
}

/// A span between two [`DenseTimeIn`] instants. Its addition associates, but does not commute.
#[derive(Save, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DenseDurationIn<B: TimeBase> {
    real: DurationIn<B>,
    counter: u64,
}

macro_rules! dense {
    ($name:ident, $plain:ident) => {
        impl<B: TimeBase> $name<B> {
            /// `(0, 0)`.
            pub const ZERO: Self = Self::new($plain::ZERO, 0);
            /// Never: greater than every finite value.
            pub const INFINITY: Self = Self::new($plain::INFINITY, 0);

            /// The pair. There is one infinity, whatever the counter.
            #[inline]
            pub const fn new(real: $plain<B>, counter: u64) -> Self {
                Self { real, counter: if real.is_finite() { counter } else { 0 } }
            }

            /// The part that a clock measures.
            #[inline]
            pub const fn real(self) -> $plain<B> {
                self.real
            }

            /// The part that orders events at one real time.
            #[inline]
            pub const fn counter(self) -> u64 {
                self.counter
            }

            /// Whether this is less than infinity.
            #[inline]
            pub const fn is_finite(self) -> bool {
                self.real.is_finite()
            }
        }

        impl<B: TimeBase> From<$plain<B>> for $name<B> {
            #[inline]
            fn from(real: $plain<B>) -> Self {
                Self { real, counter: 0 }
            }
        }

        impl<B: TimeBase> Add<DenseDurationIn<B>> for $name<B> {
            type Output = Self;

            #[inline]
            #[track_caller]
            fn add(self, span: DenseDurationIn<B>) -> Self {
                if !span.real.is_zero() {
                    return Self::new(self.real + span.real, span.counter);
                }
                let counter = self.counter.checked_add(span.counter);
                Self::new(self.real, counter.expect("time overflows: its counter has only 64 bits"))
            }
        }

        impl<B: TimeBase> Add<DurationIn<B>> for $name<B> {
            type Output = Self;

            #[inline]
            #[track_caller]
            fn add(self, span: DurationIn<B>) -> Self {
                self + DenseDurationIn::from(span)
            }
        }

        impl<B: TimeBase, S> AddAssign<S> for $name<B>
        where
            Self: Add<S, Output = Self>,
        {
            #[inline]
            #[track_caller]
            fn add_assign(&mut self, span: S) {
                *self = *self + span;
            }
        }

        impl<B: TimeBase> Sub for $name<B> {
            type Output = DenseDurationIn<B>;

            #[inline]
            #[track_caller]
            fn sub(self, earlier: Self) -> DenseDurationIn<B> {
                if self < earlier {
                    fault::negative(self, earlier);
                }
                let real = self.real - earlier.real;
                let passed = if real.is_zero() { earlier.counter } else { 0 };
                DenseDurationIn::new(real, self.counter - passed)
            }
        }
    };
}

dense!(DenseTimeIn, TimeIn);
dense!(DenseDurationIn, DurationIn);

impl<B: TimeBase> DenseDurationIn<B> {
    /// `(0, 1)`, the shortest span above zero: from one instant to the next.
    pub const STEP: Self = Self::new(DurationIn::ZERO, 1);
}

impl<B: TimeBase> core::ops::SubAssign for DenseDurationIn<B> {
    #[inline]
    #[track_caller]
    fn sub_assign(&mut self, elapsed: Self) {
        *self = *self - elapsed;
    }
}
