//! The `devs` command, which checks and converts model files and starts projects.
//!
//! A model needs `devs-core` and `devs-run`, and not this crate. It re-exports [`main`],
//! [`Program`] and [`catalogue`] from `devs-run` for the programs that take them from here.

#![warn(missing_docs)]

mod command;

#[doc(hidden)]
pub use command::devs;
pub use devs_run::{Program, catalogue, main};
