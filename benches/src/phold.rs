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
    [100, 10_000, 1_000_000].map(|cells| ring(cells, 5_000_000 / cells as u64)).into()
}

/// A ring of any size. Each token hops once a second on average.
pub fn ring(cells: usize, seconds: u64) -> Workload {
    let end = Time::from_secs(seconds);
    let contestants = vec![
        Contestant::generated(move || generated::build(cells, end)),
        Contestant::yardstick("hand-written", move || cell_heaps::build(cells, end)).target(1.0),
        Contestant::yardstick("single-heap", move || token_heap::build(cells, end)).target(1.0),
        Contestant::rival("dynamic", move || dynamic::build(cells, end)),
    ];
    Workload { name: format!("phold-{cells}"), contestants, ..Workload::default() }
}

#[cfg(test)]
mod tests {
    #[test]
    fn contestants_agree() {
        // The hops are a Poisson process: 20,000 on average, with a deviation of 141.
        for (cells, seconds) in [(5, 4_000), (100, 200), (4_000, 5)] {
            let outcome = super::ring(cells, seconds).verify().unwrap();
            assert!(outcome.events.abs_diff(20_000) < 600, "{cells} cells: {outcome:?}");
        }
    }
}
