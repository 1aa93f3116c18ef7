//! Cell spaces against programs written for one model each.

pub mod fire;
pub mod life;
#[cfg(feature = "life-cdpp")]
mod life_cdpp;

use crate::harness::Workload;

/// The workloads that run on one thread.
pub fn workloads() -> Vec<Workload> {
    vec![
        life::workload(),
        #[cfg(feature = "life-cdpp")]
        life_cdpp::workload(),
        fire::workload(),
        fire::rough_workload(),
    ]
}
