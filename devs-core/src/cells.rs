//! Cell spaces (Cell-DEVS): a grid of cells that all follow one rule.
//!
//! A [`Rule`] gives a cell's next state, and the delay before it takes it, from its neighbours.
//! A [`Space`] of that rule is an atomic model, with the ports and parameters of the rule's struct.
//!
//! ```
//! use devs_core::{cells::*, prelude::*};
//!
//! #[derive(Model)]
//! struct Life {
//!     #[parameter(default = 64)]
//!     side: usize,
//! }
//!
//! impl Rule for Life {
//!     type State = bool;
//!     const NEIGHBOURS: &[[i32; 2]] = moore();
//!
//!     fn grid(&self) -> Grid<bool> {
//!         Grid::wrapped([self.side; 2])
//!     }
//!
//!     fn initial(&self, [row, column]: [usize; 2], _: &mut Stream) -> bool {
//!         row == 1 && column < 3
//!     }
//!
//!     fn next(&self, cell: &mut Cell<Self>) -> Option<(bool, Duration)> {
//!         let crowd = cell.count(|&alive| alive);
//!         Some((crowd == 3 || *cell.state() && crowd == 2, Duration::from_secs(1)))
//!     }
//! }
//!
//! let mut sim = Simulation::new(Space::new(Life { side: 5 }))?;
//! sim.run_until(Time::from_secs(2))?;
//! // The bar of three has turned upright.
//! assert!((0..3).all(|row| sim.model().get([row, 1]) == Some(&true)));
//! assert_eq!(sim.statistics()?.changes, 4);
//! # Ok::<(), devs_core::Error>(())
//! ```

// The modeller's side.
mod cell;
mod grid;
mod rule;
mod space;

// The engine, from its data to a whole round.
mod bits;
mod changes;
mod engine;
mod evaluate;
mod layout;
mod model;
mod pending;
mod sorting;
#[cfg(test)]
mod tests;
mod threads;
mod waking;

#[cfg(feature = "std")]
#[doc(hidden)]
pub use self::threads::{THREAD_NAME, limit_threads};
pub use self::{
    cell::Cell,
    grid::{Grid, hexagonal, moore, von_neumann},
    model::SpaceStatistics,
    rule::Rule,
    space::Space,
};
pub use crate::observe::Palette;
