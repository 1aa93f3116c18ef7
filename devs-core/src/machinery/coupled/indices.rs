//! Indices and lengths in computed couplings.

/// Every index that is negative, or too large to be meant.
pub(crate) const BAD_INDEX: usize = isize::MAX as usize;

#[diagnostic::on_unimplemented(
    message = "an index in a coupling must be an integer, not `{Self}`",
    label = "not an integer",
    note = "round it and convert it, as in `x.round() as usize`"
)]
pub trait AsIndex {
    fn as_index(&self) -> usize;
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl AsIndex for $integer {
            #[inline(always)]
            fn as_index(&self) -> usize {
                usize::try_from(*self).unwrap_or(BAD_INDEX)
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

#[diagnostic::do_not_recommend]
impl<T: AsIndex> AsIndex for &T {
    #[inline(always)]
    fn as_index(&self) -> usize {
        T::as_index(self)
    }
}

/// An index as `build()` checks it, which is never mistaken for `[*]`.
pub fn checked_index(index: usize) -> usize {
    index.min(BAD_INDEX)
}

/// All that a coupling can see of an array of components.
#[derive(Clone, Copy)]
pub struct Length(pub usize);

impl Length {
    #[inline(always)]
    #[must_use]
    pub fn len(self) -> usize {
        self.0
    }

    #[inline(always)]
    #[must_use]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}
