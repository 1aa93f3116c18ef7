//! Atomic models whose variables flow between events, by ordinary differential equations.
//!
//! ```
//! use devs_core::prelude::*;
//! use devs_ode::Solver;
//!
//! #[derive(Model, Clone, Default)]
//! #[output(tipped: f64)]
//! struct Bucket {
//!     solver: Solver,
//!     litres: f64,
//! }
//!
//! #[atomic(continuous)]
//! impl Bucket {
//!     #[derivative(litres)]
//!     fn inflow(&self) -> f64 {
//!         0.5
//!     }
//!
//!     #[when(self.litres >= 10.0)]
//!     fn tip(&mut self, out: &mut impl BucketOutbox) {
//!         out.tipped(std::mem::take(&mut self.litres));
//!     }
//! }
//!
//! let (mut simulation, mut tips) = (Simulation::new(Bucket::default())?, Vec::new());
//! simulation.run_until_with(Time::from_secs(50), |time, _| tips.push(time))?;
//! assert_eq!(tips, [20, 40].map(Time::from_secs));
//! # Ok::<(), devs_core::Error>(())
//! ```
//!
//! The manual's page on continuous models gives the rules for crossings, and the limits.

#![warn(missing_docs)]

// Each module uses only those above it.
mod settings;

mod step;

#[doc(hidden)]
mod reading;

#[doc(hidden)]
mod equations;

mod integrate;

mod stepper;

mod search;

mod branches;
mod passage;

mod timeline;

mod flow;

mod solver;

#[doc(hidden)]
mod event;

pub use solver::Solver;

/// The traits that compile errors name. There is no need to name or implement them.
#[doc(hidden)]
pub mod requirements {
    pub use crate::{
        equations::{Averaged, Variable},
        reading::Compared,
    };
}

/// What generated code names. None of it is public API.
#[doc(hidden)]
pub mod __private {
    pub use crate::{
        equations::{Averaged, Condition, Equations, Outline, Rates, Variable},
        event::{Continuous, Event, WarmUp, average, catch_up, course, flow_to},
        reading::{Reading, Side},
        solver::Solver,
    };
}
