//! The command line of a devs-core model: runs, inputs, experiments, traces and reports.
//!
//! [`main`] gives a model its command line. [`Program`] adds defaults to that, and [`catalogue`]
//! puts several models in one binary. Their models come from `devs-core`, on which a program also
//! depends directly, at the same version.

#![warn(missing_docs)]

// Each module uses only those above it.
mod version;

mod model;

mod inputs;

mod settings;

mod results;

mod record;
mod run;

mod experiment;
mod serve;

mod cli;

pub use cli::{Program, catalogue, main};
