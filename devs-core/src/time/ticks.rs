//! The integers that count ticks.

use core::fmt::Debug;
use core::hash::Hash;

use sealed::{Sealed, Width};
use typewit::TypeEq;

use crate::message::Message;

/// The integer that a time base counts in: `u64` or `u128`. Its largest value means infinity.
///
/// Only this crate implements it.
pub trait Ticks:
    Sealed + Message + Copy + Ord + Hash + Debug + Default + Send + Sync + 'static
{
    /// No ticks.
    const ZERO: Self;
    /// One tick.
    const ONE: Self;
    /// Infinity.
    const MAX: Self;
    /// The width of the integer.
    const BITS: u32;

    /// The sum, unless it overflows.
    #[doc(hidden)]
    fn checked_add(self, other: Self) -> Option<Self>;
    /// The difference, unless it is negative.
    #[doc(hidden)]
    fn checked_sub(self, other: Self) -> Option<Self>;
    /// The sum, modulo the range.
    #[doc(hidden)]
    fn wrapping_add(self, other: Self) -> Self;
    /// The difference, modulo the range.
    #[doc(hidden)]
    fn wrapping_sub(self, other: Self) -> Self;
    /// The sum, or `MAX` if it overflows.
    #[doc(hidden)]
    fn saturating_add(self, other: Self) -> Self;
    /// The same number.
    #[doc(hidden)]
    fn from_u64(count: u64) -> Self;
    /// The low 64 bits.
    #[doc(hidden)]
    fn low_u64(self) -> u64;
    /// The same number.
    fn to_u128(self) -> u128;
    /// The same number, if it fits.
    fn from_u128(count: u128) -> Option<Self>;
}

mod sealed {
    use core::panic::{RefUnwindSafe, UnwindSafe};

    use typewit::TypeEq;

    /// Tells a `const fn`, which cannot call trait methods, which integer it holds.
    pub enum Width<T> {
        Narrow(TypeEq<T, u64>),
        Wide(TypeEq<T, u128>),
    }

    /// The auto traits let `statistics::detection` see past a time on any base.
    pub trait Sealed: Sized + Unpin + UnwindSafe + RefUnwindSafe {
        const WIDTH: Width<Self>;
    }
}

#[inline]
pub(super) const fn widen<T: Ticks>(ticks: T) -> u128 {
    match T::WIDTH {
        Width::Narrow(same) => same.to_right(ticks) as u128,
        Width::Wide(same) => same.to_right(ticks),
    }
}

/// The count as ticks, if it lies below infinity.
#[inline]
pub(super) const fn finite<T: Ticks>(count: u128) -> Option<T> {
    if count >= widen(T::MAX) {
        return None;
    }
    Some(match T::WIDTH {
        Width::Narrow(same) => same.to_left(count as u64),
        Width::Wide(same) => same.to_left(count),
    })
}

macro_rules! ticks {
    ($integer:ty, $width:ident) => {
        impl Sealed for $integer {
            const WIDTH: Width<Self> = Width::$width(TypeEq::NEW);
        }

        impl Ticks for $integer {
            const ZERO: Self = 0;
            const ONE: Self = 1;
            const MAX: Self = <$integer>::MAX;
            const BITS: u32 = <$integer>::BITS;

            #[inline]
            fn checked_add(self, other: Self) -> Option<Self> {
                self.checked_add(other)
            }
            #[inline]
            fn checked_sub(self, other: Self) -> Option<Self> {
                self.checked_sub(other)
            }
            #[inline]
            fn wrapping_add(self, other: Self) -> Self {
                self.wrapping_add(other)
            }
            #[inline]
            fn wrapping_sub(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }
            #[inline]
            fn saturating_add(self, other: Self) -> Self {
                self.saturating_add(other)
            }
            #[inline]
            fn from_u64(count: u64) -> Self {
                count.into()
            }
            #[inline]
            fn low_u64(self) -> u64 {
                self as u64
            }
            #[inline]
            fn to_u128(self) -> u128 {
                self.into()
            }
            #[inline]
            fn from_u128(count: u128) -> Option<Self> {
                count.try_into().ok()
            }
        }
    };
}

ticks!(u64, Narrow);
ticks!(u128, Wide);
