//! Why a state could not be saved or restored.

use alloc::{boxed::Box, string::String};
use core::fmt;

/// Why a simulation could not be saved, restored or reseeded.
#[derive(Clone, PartialEq, Eq)]
pub struct SaveError(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    path: String,
    field: Option<&'static str>,
    message: String,
}

impl SaveError {
    /// An error that says `message`, for a hand-written [`Save::load`](super::Save::load).
    #[cold]
    pub fn new(message: impl Into<String>) -> Self {
        Self::at(String::new(), None, message.into())
    }

    pub(crate) fn at(path: String, field: Option<&'static str>, message: String) -> Self {
        Self(Box::new(Details { path, field, message }))
    }

    /// Bytes that passed the checksum, and that `save` cannot have written.
    #[cold]
    pub(crate) fn unreadable() -> Self {
        Self::new("what was saved is no value of its type")
    }

    /// The component at fault, as in `clients[3].queue`. Empty for the top model or the whole.
    #[must_use]
    pub fn path(&self) -> &str {
        &self.0.path
    }

    /// The field of that component, if one is at fault.
    #[must_use]
    pub fn field(&self) -> Option<&str> {
        self.0.field
    }
}

impl fmt::Display for SaveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

/// As `Display`, so that `unwrap` and `?` in `main` read well.
impl fmt::Debug for SaveError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for SaveError {}
