//! Command line, experiments, traces, reports and converters for devs-core models.
//!
//! [`main`] gives a model its command line. [`Program`] adds defaults to that, and [`catalogue`]
//! puts several models in one binary. Their models come from `devs-core`, on which a program also
//! depends directly, at the same version.

#![warn(missing_docs)]

mod cdpp;
mod cli;
mod clock;
mod convert;
mod diagram;
mod erased;
mod error;
mod experiment;
mod export;
mod files;
mod inputs;
mod listen;
mod outputs;
mod pivot;
mod report;
mod results;
mod run;
mod settings;
mod trace;

pub use cli::{Program, catalogue, main};
#[doc(hidden)]
pub use convert::devs;
