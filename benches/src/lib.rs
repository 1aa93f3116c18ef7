//! Generated, hand-written, dynamic and peer simulators on the same work.
//!
//! Each workload has a module, with one submodule per contestant. [`harness`] checks and times
//! them. `docs/workloads.md` describes the models and the commands.

#[cfg(feature = "life")]
pub mod cells;
#[cfg(feature = "devstone")]
pub mod devstone;
#[cfg(feature = "dual-cache")]
pub mod dual_cache;
pub mod dynamic;
pub mod harness;
#[cfg(feature = "life")]
pub mod life;
#[cfg(feature = "peers")]
pub mod peers;
#[cfg(feature = "phold")]
pub mod phold;
pub mod pipeline;
#[cfg(feature = "queueing")]
pub mod queueing;

/// Every workload whose feature is on, apart from the large DEVStone models.
pub fn workloads() -> Vec<harness::Workload> {
    let groups: [Vec<_>; _] = [
        #[cfg(feature = "dual-cache")]
        dual_cache::workloads(),
        #[cfg(feature = "phold")]
        phold::workloads(),
        vec![pipeline::workload(1_000_000)],
        #[cfg(feature = "queueing")]
        queueing::workloads(),
        #[cfg(feature = "life")]
        vec![life::workload()],
        #[cfg(feature = "devstone")]
        devstone::small_workloads(),
    ];
    groups.into_iter().flatten().collect()
}

/// Rounds to nanoseconds as a hand-written program can: with no check, since it knows that its
/// delays are positive and short. Adding 2^52 leaves the rounded integer in the low bits.
#[inline]
pub fn nanoseconds(seconds: f64) -> u64 {
    const SHIFT: f64 = (1u64 << 52) as f64;
    (seconds * 1e9 + SHIFT).to_bits() - SHIFT.to_bits()
}
