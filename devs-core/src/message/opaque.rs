//! The way in for types from other crates.

use core::ops::{Deref, DerefMut};

use super::Message;

/// Lets a type from another crate cross a port. It shows as `<opaque>` and cannot be parsed.
///
/// The compiler cannot look inside: by using it, you vouch that clones share no mutable state.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Opaque<T>(pub T);

#[diagnostic::do_not_recommend]
impl<T: Clone> Message for Opaque<T> {}

impl<T> From<T> for Opaque<T> {
    fn from(value: T) -> Self {
        Self(value)
    }
}

impl<T> Deref for Opaque<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Opaque<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}
