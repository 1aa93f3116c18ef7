//! Why a simulation could not be built or could not go on.

use alloc::{boxed::Box, string::String};
use core::fmt;

use crate::time::{Nanos, TimeBase, TimeIn};

/// What went wrong, when, and in which component.
#[derive(Clone, PartialEq, Eq)]
pub struct Error<B: TimeBase = Nanos>(Box<Details<B>>);

#[derive(Clone, PartialEq, Eq)]
struct Details<B: TimeBase> {
    kind: ErrorKind,
    time: TimeIn<B>,
    path: String,
    message: String,
}

/// The sorts of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The couplings break a rule that could not be checked before the model was built.
    Structure,
    /// An input was refused. The simulation can go on.
    Input,
    /// A model planned an event at an impossible time.
    Time,
    /// Too many transitions happened at one time.
    Livelock,
    /// A model called [`Context::fail`](crate::Context::fail).
    Failed,
    /// A model's code panicked.
    Panic,
    /// The simulation was already finished.
    Finished,
    /// Blocked [stations](crate::queueing::Station) wait for each other.
    Deadlock,
}

impl<B: TimeBase> Error<B> {
    pub(crate) fn new(kind: ErrorKind, time: TimeIn<B>, path: String, message: String) -> Self {
        Self(Box::new(Details { kind, time, path, message }))
    }

    /// The sort of error.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The simulated time at which it happened.
    #[must_use]
    pub fn time(&self) -> TimeIn<B> {
        self.0.time
    }

    /// The component at fault, as in `clients[3].queue`. Empty for the top model.
    #[must_use]
    pub fn path(&self) -> &str {
        &self.0.path
    }

    /// The cause, without the time and the path.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }
}

impl<B: TimeBase> fmt::Display for Error<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { kind, time, path, message } = &*self.0;
        match (kind, path.is_empty()) {
            (ErrorKind::Structure, true) => write!(f, "{message}"),
            (ErrorKind::Structure, false) => write!(f, "in `{path}`: {message}"),
            (_, true) => write!(f, "at {time}: {message}"),
            (_, false) => write!(f, "at {time}, in `{path}`: {message}"),
        }
    }
}

/// `unwrap` and a `main` that returns an error print this, so it reads as a sentence too.
impl<B: TimeBase> fmt::Debug for Error<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.kind())
    }
}

impl<B: TimeBase> core::error::Error for Error<B> {}
