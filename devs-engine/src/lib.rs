//! Carries out the runs that `devs-run` is asked for: inputs, experiments, traces and results.
//!
//! Use `devs-run`, as nothing here is a stable interface. This crate has the code that works for
//! each event, row or run. It stands apart so that the rest need not be optimised, which takes the
//! compiler several times as long.
//!
//! A large function that works once for a command is `#[inline]`, as are its callers. It is then
//! compiled by `devs-run`, without optimisation, and not here.

// Each module uses only those above it.
pub mod version;

pub mod model;

pub mod inputs;

pub mod settings;

pub mod results;

pub mod record;
pub mod run;

pub mod experiment;
pub mod serve;
