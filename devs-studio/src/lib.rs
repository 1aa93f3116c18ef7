//! The `devs` command, which starts and edits projects, and checks and converts model files.
//!
//! A model needs `devs-core` and `devs-run`, and not this crate. It re-exports [`main`],
//! [`Program`] and [`catalogue`] from `devs-run` for the programs that take them from here.
//! Those also compile the studio's server, since Cargo gives a package's library all the
//! dependencies of its binary. Taking the three from `devs-run` avoids that.

#![warn(missing_docs)]

mod command;
mod studio;

#[doc(hidden)]
pub use command::devs;
pub use devs_run::{Program, catalogue, main};
