//! Cell spaces against programs written for one model each.

pub mod fire;
pub mod life;

use crate::harness::Workload;

/// The workloads that run on one thread.
pub fn workloads() -> Vec<Workload> {
    vec![life::workload(), fire::workload()]
}
