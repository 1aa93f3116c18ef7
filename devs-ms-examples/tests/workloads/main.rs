//! The examples against theory and published counts, and the list of the manual's pages.

#[cfg(feature = "run")]
mod catalogue;
mod devstone;
mod dual_cache;
mod epidemic;
mod fire;
mod life;
mod manual;
mod net_switch;
mod phold;
mod queueing;
#[cfg(feature = "run")]
mod thermostat;

use devs_core::DEFAULT_SEED;
use devs_core::prelude::*;

fn construct<M: Construct>(parameters: M::Parameters) -> M {
    M::construct(parameters, &mut construction_stream(DEFAULT_SEED, 0))
}

#[track_caller]
fn assert_near(value: f64, expected: f64, share: f64) {
    assert!((value / expected - 1.0).abs() < share, "{value} is not within {share} of {expected}");
}
