//! What is kept of a run while it goes on.

pub mod grids;
mod members;
pub mod outputs;
pub mod records;
pub mod report;
mod size;
pub mod trace;

pub use size::Size;
