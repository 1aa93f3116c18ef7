//! A model with its types erased, which is all that the rest of the crate sees of it.

pub(crate) mod clock;
mod ending;
pub(crate) mod erased;
pub(crate) mod listen;
pub(crate) mod panics;
mod subject;

pub(crate) use ending::{Failure, RunId, Stop};
pub(crate) use subject::Subject;
