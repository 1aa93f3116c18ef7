//! What is kept of a run while it goes on.

pub(crate) mod grids;
pub(crate) mod outputs;
pub(crate) mod records;
pub(crate) mod report;
mod size;
pub(crate) mod trace;

pub(crate) use size::Size;
