//! Example models, and a binary that runs them.

#[cfg(doctest)]
mod manual;

pub mod dual_cache;
pub mod life;
pub mod net_switch;
pub mod phold;
