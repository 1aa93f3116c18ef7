//! A value fixed during initialisation.

use core::fmt;
use core::ops::Deref;

use crate::save::{Layout, Reader, Save, SaveError, Writer};

/// A field that is set once, in `init` or `initialize`, and is read-only from then on.
///
/// ```
/// let mut step = devs_core::Constant::<f64>::default();
/// step.set(0.5);
/// assert_eq!(*step * 4.0, 2.0);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Constant<T>(Option<T>);

impl<T> Constant<T> {
    /// A constant that is fixed already.
    pub const fn new(value: T) -> Self {
        Self(Some(value))
    }

    /// Fixes the value.
    ///
    /// # Panics
    /// If it is fixed already.
    #[track_caller]
    pub fn set(&mut self, value: T) {
        assert!(self.0.is_none(), "a constant is set once, and this one already has its value");
        self.0 = Some(value);
    }
}

/// A constant that is yet to be set.
impl<T> Default for Constant<T> {
    fn default() -> Self {
        Self(None)
    }
}

/// Panics if the constant has not been set.
impl<T> Deref for Constant<T> {
    type Target = T;

    #[inline]
    #[track_caller]
    fn deref(&self) -> &T {
        self.0.as_ref().expect("a constant is read before it is set; set it in `init`")
    }
}

impl<T: fmt::Debug> fmt::Debug for Constant<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(value) => value.fmt(f),
            None => f.write_str("<unset>"),
        }
    }
}

impl<T: Save> Save for Constant<T> {
    fn save(&self, to: &mut Writer) {
        to.put(&self.0);
    }

    fn load(from: &mut Reader<'_>) -> Result<Self, SaveError> {
        from.get().map(Self)
    }

    fn layout(layout: &mut Layout) {
        layout.of_parts("Constant", &[T::layout]);
    }
}
