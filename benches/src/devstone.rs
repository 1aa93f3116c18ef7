//! DEVStone: deeply nested models whose atomic models do nothing but pass a message on.
//!
//! An event is an internal transition of one of them, and the result is the number of messages
//! that they receive.

mod by_hand;
mod dynamic;
pub mod generated;
pub mod peer_source;
pub mod wiring;
#[cfg(feature = "peers")]
mod xdevs;
#[cfg(feature = "peers")]
mod xdevs_no_std;

use crate::harness::{Contestant, Workload};
use devs_ms_examples::devstone::{Hi10, Ho10, HoMod10, Li10};
use generated::{Build, one_input, two_inputs};
use wiring::Kind;

/// A run is given as many inputs as it takes to make this many events.
const EVENTS: u64 = 4_000_000;

/// A kind of DEVStone, as wide as it is deep, and how many inputs it gets.
#[derive(Clone, Copy)]
struct Shape {
    kind: Kind,
    size: usize,
    pulses: u64,
}

/// The transitions that one input causes, by the formulas of Cárdenas et al. (2022).
pub fn transitions(kind: Kind, size: usize) -> u64 {
    let (row, levels) = (size as u64 - 1, size as u64 - 1);
    let triangle = row * (row + 1) / 2;
    1 + match kind {
        Kind::Li => row * levels,
        Kind::Hi | Kind::Ho => triangle * levels,
        Kind::HoMod => {
            (0..levels).map(|d| (1 + d * row) * triangle + row * (1 + row + d * row)).sum()
        }
    }
}

/// The four kinds at 10x10. Larger sizes are slow to compile, so `benches/compare.rs` names them.
pub fn small_workloads() -> Vec<Workload> {
    small().map(|(kind, build)| workload(kind, 10, build)).into()
}

fn small() -> [(Kind, Build); 4] {
    [
        (Kind::Li, one_input::<Li10>),
        (Kind::Hi, one_input::<Hi10>),
        (Kind::Ho, two_inputs::<Ho10>),
        (Kind::HoMod, two_inputs::<HoMod10>),
    ]
}

/// One kind at one size. `build` makes the generated simulator, whose depth is in its type.
pub fn workload(kind: Kind, size: usize, build: Build) -> Workload {
    pulsed(Shape { kind, size, pulses: EVENTS.div_ceil(transitions(kind, size)) }, build)
}

fn pulsed(shape: Shape, build: Build) -> Workload {
    let Shape { kind, size, pulses } = shape;
    let by_hand = Contestant::yardstick("hand-written", move || by_hand::build(shape));
    let contestants = [
        Some(Contestant::generated(move || build(size, pulses))),
        Some(if matches!(kind, Kind::Hi | Kind::Ho) { by_hand.target(1.3) } else { by_hand }),
        Some(Contestant::rival("dynamic", move || dynamic::build(shape))),
        #[cfg(feature = "peers")]
        (size == 10).then(|| {
            Contestant::rival("xdevs-no-std", move || xdevs_no_std::build(shape)).target(2.0)
        }),
        #[cfg(feature = "peers")]
        Some(Contestant::rival("xdevs", move || xdevs::build(shape)).target(8.0)),
    ];
    let name = |size| format!("devstone-{}-{size}", kind.name());
    Workload {
        name: name(size),
        events: Some(pulses * transitions(kind, size)),
        scales_from: (size == 200).then(|| (name(10), 2.0)),
        contestants: contestants.into_iter().flatten().collect(),
        ..Workload::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_formulas_give_the_published_counts() {
        let counts = |size| Kind::ALL.map(|kind| transitions(kind, size));
        assert_eq!(counts(10), [82, 406, 406, 18_712]);
        assert_eq!(counts(50)[..3], [2_402, 60_026, 60_026]);
    }

    #[test]
    fn contestants_agree_with_the_formulas_and_each_other() {
        for (kind, build) in small() {
            pulsed(Shape { kind, size: 10, pulses: 2 }, build).verify().unwrap();
        }
    }
}
