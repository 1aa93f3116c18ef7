//! What a model converted from CD++ needs at run time: its arithmetic, its functions and its
//! generator.
//!
//! `devs convert --to rust` and `devs run` write each cell space as a
//! [`Rule`](devs_core::cells::Rule) whose states are [`Real`]s. Functions keep their CD++ names.
//!
//! The crate is for that generated code, and for those who go on to edit it. A rule that is written
//! afresh needs only `devs_core::cells`, and plain Rust arithmetic.
//!
//! ```
//! use devs_cdpp::*;
//! use devs_core::{cells::*, prelude::*};
//!
//! #[derive(Model, Default)]
//! struct Belt {}
//!
//! impl Rule for Belt {
//!     type State = Real;
//!     const NEIGHBOURS: &[[i32; 2]] = &[[0, -1], [0, 0]];
//!
//!     fn grid(&self) -> Grid<Real> {
//!         Grid::bounded([1, 3], UNDEFINED)
//!     }
//!
//!     fn initial(&self, _: [usize; 2], _: &mut Stream) -> Real {
//!         real(2.5)
//!     }
//!
//!     // rule : { trunc((0,-1)) } 100 { t }
//!     fn next(&self, cell: &mut Cell<Self>) -> Option<(Real, Duration)> {
//!         Some((trunc(*cell.at([0, -1])), Duration::from_millis(100)))
//!     }
//! }
//!
//! let mut sim = Simulation::new(Space::new(Belt {}))?;
//! sim.run_until(Time::from_millis(150))?;
//! assert_eq!([0, 1].map(|at| sim.model().get([0, at])), [Some(&UNDEFINED), Some(&real(2.0))]);
//! # Ok::<(), devs_core::Error>(())
//! ```

#![warn(missing_docs)]

// Each module uses only those above it.
mod truth;

mod real;

mod constants;
mod math;
mod ports;
mod table;

mod cell;
mod generator;
mod random;

pub use devs_core::save::{Save, Saving};

pub use self::{
    cell::*, constants::*, generator::*, math::*, ports::*, random::*, real::*, table::*, truth::*,
};

#[doc(hidden)]
pub use devs_core::{Message as __Message, message::Datum as __Datum};
