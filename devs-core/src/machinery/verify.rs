//! The checks that need more than one macro invocation can see.
//!
//! Those in `compile` are `const fn`s, whose panics are compile errors. Those in `build` need an
//! instance, and run when a simulation is built.

pub(crate) mod build;
pub mod compile;
