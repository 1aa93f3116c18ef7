//! A model of xdevs or of DEVSimPy's PyDEVS kernel, unchanged, as a component of `coupled!`.
//!
//! ```
//! use devs_core::prelude::*;
//!
//! #[derive(Message, Clone)]
//! pub struct Job {
//!     name: String,
//!     time: f64,
//! }
//!
//! /// The processor from the examples of xdevs.
//! #[devs_python::stub("xdevs.examples.gpt.models:Processor")]
//! #[input(i_in: Job)]
//! #[output(o_out: Job)]
//! pub struct Processor {
//!     #[parameter(default = "cpu".to_owned())]
//!     name: String,
//!     #[parameter(default = Duration::from_secs(3))]
//!     proc_t: Duration,
//! }
//! ```
//!
//! Each such component starts a Python process when its simulation is built. That is `python3`, or
//! the interpreter in `DEVS_PYTHON`, and needs the package `devs_ms`. The manual's page on other
//! simulators says what happens in ties, zero delays and the rounding of times.

#![warn(missing_docs)]

#[doc(hidden)]
mod guest;
mod process;

pub use devs_python_macros::stub;

/// What generated code names. None of it is public API.
#[doc(hidden)]
pub mod __private {
    pub use crate::guest::{Guest, Input, Port, Setup};
}
