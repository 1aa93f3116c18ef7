//! The command line of a devs-core model: runs, inputs, experiments, traces and reports.
//!
//! [`main`] gives a model its command line. [`Program`] adds defaults to that, and [`catalogue`]
//! puts several models in one binary. Their models come from `devs-core`, on which a program also
//! depends directly, at the same version.

#![warn(missing_docs)]

// A project builds this crate without optimisation. Work that is done for each event, row or run
// belongs in `devs-engine`. Each module uses only those above it.
mod checksum;
mod flags;

mod run_file;

mod saved;

mod slurm;

mod merge;

mod cli;

pub use cli::{Program, catalogue, main};
