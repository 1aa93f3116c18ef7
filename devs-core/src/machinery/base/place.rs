//! Where a model is in the tree.

/// One use of a model in the tree.
///
/// Atomic models are numbered depth first, from 0. A coupled model shares its first number with
/// the models nested at its start, and its height tells them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub(crate) first: usize,
    pub(crate) height: usize,
}

impl Place {
    /// The place of the atomic model with this number.
    #[must_use]
    #[inline]
    pub const fn atomic(number: usize) -> Self {
        Self { first: number, height: 0 }
    }

    /// The model's number, if it is atomic.
    #[must_use]
    pub const fn as_atomic(self) -> Option<usize> {
        if self.height == 0 { Some(self.first) } else { None }
    }

    /// The number of the first atomic model at or below this place.
    #[must_use]
    pub const fn first_atomic(self) -> usize {
        self.first
    }
}
