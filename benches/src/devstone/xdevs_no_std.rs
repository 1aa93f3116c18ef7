//! DEVStone 10x10 on xdevs-no-std. The build script writes the models, with `peer_source`.

use super::Shape;
use super::wiring::Kind;
use crate::harness::Run;
use crate::peers::gather;
use xdevs::simulator::{Config, Simulator};
use xdevs::traits::AbstractSimulator;

macro_rules! written_modules {
    ($($kind:ident),*) => {$(
        #[expect(clippy::too_many_arguments, reason = "the peer's macro writes the constructors")]
        mod $kind {
            use crate::peers::report;
            include!(concat!(env!("OUT_DIR"), "/", stringify!($kind), ".rs"));
        }
    )*};
}

written_modules!(li, hi, ho, homod);

fn simulator(top: impl AbstractSimulator + 'static, pulses: u64) -> Run {
    let mut simulator = Simulator::new(top);
    let config = Config::new(0.0, pulses as f64 + 0.5, 1.0, None);
    Box::new(move || gather(|| simulator.simulate_vt(&config)))
}

pub(super) fn build(Shape { kind, pulses, .. }: Shape) -> Run {
    match kind {
        Kind::Li => simulator(li::top(), pulses),
        Kind::Hi => simulator(hi::top(), pulses),
        Kind::Ho => simulator(ho::top(), pulses),
        Kind::HoMod => simulator(homod::top(), pulses),
    }
}
