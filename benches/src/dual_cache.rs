//! The dual cache of Touraille's thesis. The result is the mean response time in seconds.

mod dynamic;
#[cfg(feature = "peers")]
mod float_state;
mod fused;
mod generated;
#[cfg(feature = "peers")]
mod nexosim;
mod work;
#[cfg(feature = "peers")]
mod xdevs;
#[cfg(feature = "peers")]
#[expect(clippy::too_many_arguments, reason = "the peer's macro writes the constructors")]
mod xdevs_no_std;

use crate::harness::{Contestant, Workload};
use devs_core::prelude::Time;

/// The run of 100,000 s, whose outcome is known, under each formalism.
pub fn workloads() -> Vec<Workload> {
    let known = |run| Workload { events: Some(7_035_958), result: Some(0.155_723_4), ..run };
    lasting(100_000).map(known).into()
}

/// A run of any length, under Classic and under Parallel DEVS.
pub fn lasting(seconds: u64) -> [Workload; 2] {
    let end = Time::from_secs(seconds);
    let classic = vec![
        Contestant::generated(move || generated::textbook::build(end)),
        Contestant::yardstick("hand-written", move || fused::build::<true>(end)).target(1.1),
        Contestant::yardstick("one-tree", move || fused::build::<false>(end)).target(1.1),
        Contestant::rival("handler-style", move || generated::handlers::build(end)),
        Contestant::rival("dynamic", move || dynamic::build(end)),
    ];
    let parallel = vec![
        Contestant::generated(move || generated::textbook::parallel::build(end)),
        Contestant::classic(move || generated::textbook::build(end)),
        Contestant::yardstick("hand-written", move || fused::build::<true>(end)),
        #[cfg(feature = "peers")]
        Contestant::rival("xdevs-no-std", move || xdevs_no_std::build(end)).target(5.0),
        #[cfg(feature = "peers")]
        Contestant::rival("xdevs", move || xdevs::build(end)).target(15.0),
        #[cfg(feature = "peers")]
        Contestant::rival("nexosim", move || nexosim::build(end)),
    ];
    [("dual-cache", classic), ("parallel-dual-cache", parallel)].map(|(name, contestants)| {
        Workload { name: name.into(), tolerance: 5e-8, contestants, ..Workload::default() }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn contestants_agree() {
        // Queueing theory gives 70.4 events per second and a mean of 0.15574 s.
        for workload in lasting(500) {
            let outcome = workload.verify().unwrap();
            assert!(outcome.events.abs_diff(35_200) < 1_500, "{outcome:?}");
            assert!((outcome.result - 0.15574).abs() < 0.01, "{outcome:?}");
        }
    }

    #[test]
    fn a_full_run_gives_the_known_outcome() {
        let mut workload = workloads().remove(0);
        workload.contestants.retain(|contestant| contestant.name == "hand-written");
        assert_eq!(workload.verify().map(|outcome| outcome.events), Ok(7_035_958));
    }
}
