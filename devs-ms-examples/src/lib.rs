//! Example models, and a binary that runs them.

pub mod bank;
#[cfg(feature = "run")]
pub mod catalogue;
pub mod cellular;
mod comparer;
pub mod convenient;
pub mod devstone;
pub mod dual_cache;
pub mod emergency;
pub mod epidemic;
pub mod fire;
pub mod generators;
pub mod job_server;
pub mod life;
pub mod machine_shop;
pub mod mmc;
pub mod net_switch;
pub mod phold;
pub mod processors;
pub mod ramp;
pub mod renege;
pub mod study;
pub mod tank;
pub mod thermostat;

#[cfg(doctest)]
mod manual;
