//! What is kept of a run while it goes on.

pub(crate) mod outputs;
pub(crate) mod report;
pub(crate) mod trace;
