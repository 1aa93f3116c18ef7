//! Two examples that are made of ready-made blocks, against a program written for each.
//!
//! Each program draws from the streams that the blocks get, so both follow the same jobs. The
//! result is the sum of the example's statistics.

mod emergency;
mod mmc;

use crate::harness::{Contestant, Outcome, Run, Workload, generated};
use devs_core::prelude::*;
use devs_core::random::Stream;
use devs_core::time::Nanos;
use devs_core::{Construct, DEFAULT_SEED, construction_stream};
use devs_ms_examples::{emergency::Emergency, mmc::Mmc};

/// Two million jobs, and about 300,000 patients.
pub fn workloads() -> Vec<Workload> {
    vec![mmc(Time::from_secs(1_000_000)), emergency(Time::from_secs(180_000_000))]
}

/// An event is an arrival or a departure.
fn mmc(end: Time) -> Workload {
    let blocks = move || {
        example::<Mmc>(end, |sim| {
            let of = sim.statistics().expect("the statistics can be read");
            let result = of.share_delayed + of.mean_wait + of.mean_waiting + of.utilisation;
            Outcome { events: sim.events(), result }
        })
    };
    duel("mmc", 1e-6, blocks, move || mmc::build(end))
}

/// An event is a patient's whole visit, since the two have no smaller step in common.
fn emergency(end: Time) -> Workload {
    let blocks = move || {
        example::<Emergency>(end, |sim| {
            let of = sim.statistics().expect("the statistics can be read");
            let waits = of.triage_wait + of.urgent_wait + of.minor_wait;
            let counts = (of.admitted + of.turned_away) as f64;
            let result = waits + of.triage_blocked + of.doctor_blocked + counts;
            let parts = sim.inner_summary(&|_| true).expect("the statistics can be read");
            let patients = parts.get("triage.arrived").and_then(|count| count.as_f64());
            Outcome { events: patients.expect("a station counts arrivals") as u64, result }
        })
    };
    duel("emergency", 1e-3, blocks, move || emergency::build(end))
}

fn example<M>(end: Time, outcome: fn(&Simulation<M>) -> Outcome) -> Run
where
    M: Model<Base = Nanos> + Construct<Parameters: Default> + 'static,
{
    let rng = &mut construction_stream(DEFAULT_SEED, 0);
    generated(M::construct(Default::default(), rng), end, outcome)
}

fn duel(
    name: &str,
    tolerance: f64,
    blocks: impl Fn() -> Run + 'static,
    by_hand: impl Fn() -> Run + 'static,
) -> Workload {
    let contestants = vec![
        Contestant::generated(blocks),
        Contestant::yardstick("hand-written", by_hand).target(1.3),
    ];
    Workload { name: name.into(), tolerance, contestants, ..Workload::default() }
}

/// The stream of the top model's component `name`.
fn stream_of(name: &str) -> Stream {
    Stream::new(DEFAULT_SEED, 0).fork(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn contestants_agree() {
        assert!(mmc(Time::from_secs(2_000)).verify().unwrap().events > 7_000);
        assert!(emergency(Time::from_secs(3_000_000)).verify().unwrap().events > 3_000);
    }
}
