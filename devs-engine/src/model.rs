//! A model with its types erased, which is all that the rest of the crate sees of it.

pub mod clock;
mod ending;
pub mod erased;
pub mod listen;
pub mod panics;
mod subject;

pub use ending::{Failure, RunId, Stop};
pub use subject::Subject;
