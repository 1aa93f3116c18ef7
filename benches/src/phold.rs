//! PHOLD: tokens hop round a ring of cells. It measures the schedule.
//!
//! The result is the sum of the tokens' final cell numbers, each squared modulo a prime.

mod cell_heaps;
mod dynamic;
mod generated;
mod token_heap;
mod work;

use crate::harness::{Contestant, Workload};
use devs_core::prelude::Time;

/// The ring at its three sizes, each run for as long as five million hops take on average.
pub fn workloads() -> Vec<Workload> {
    let sizes = [100, 10_000, 1_000_000];
    sizes.into_iter().flat_map(|cells| ring(cells, 5_000_000 / cells as u64)).collect()
}

/// A ring of any size, under Classic and under Parallel DEVS. Each token hops once a second on
/// average.
pub fn ring(cells: usize, seconds: u64) -> [Workload; 2] {
    let end = Time::from_secs(seconds);
    let allowance = if cells < 1_000_000 { 1.3 } else { 1.0 };
    let classic = vec![
        Contestant::generated(move || generated::classic(cells, end)),
        Contestant::yardstick("hand-written", move || cell_heaps::build(cells, end)).target(1.0),
        Contestant::yardstick("single-heap", move || token_heap::build(cells, end))
            .target(allowance),
        Contestant::rival("dynamic", move || dynamic::build(cells, end)),
    ];
    let parallel = vec![
        Contestant::generated(move || generated::parallel(cells, end)),
        Contestant::classic(move || generated::classic(cells, end)),
        Contestant::yardstick("single-heap", move || token_heap::build(cells, end)),
    ];
    [("phold", classic), ("parallel-phold", parallel)].map(|(name, contestants)| Workload {
        name: format!("{name}-{cells}"),
        contestants,
        ..Workload::default()
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn contestants_agree() {
        // The hops are a Poisson process: 20,000 on average, with a deviation of 141.
        for (cells, seconds) in [(5, 4_000), (100, 200), (4_000, 5)] {
            for workload in super::ring(cells, seconds) {
                let outcome = workload.verify().unwrap();
                assert!(outcome.events.abs_diff(20_000) < 600, "{cells} cells: {outcome:?}");
            }
        }
    }
}
