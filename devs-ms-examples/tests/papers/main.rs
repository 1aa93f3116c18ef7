//! The papers' examples, against the papers' numbers or results derived by hand.

mod bank;
mod convenient;
mod job_server;
mod small;
mod tank;

use devs_core::prelude::*;
use devs_core::{Construct, DEFAULT_SEED, Parameters, construction_stream};

fn model<M: Construct>(settings: &[(&str, &str)]) -> M {
    let mut parameters = M::Parameters::default();
    for (name, text) in settings {
        parameters.set(name, text).unwrap();
    }
    M::construct(parameters, &mut construction_stream(DEFAULT_SEED, 0))
}

fn simulation<M: Model + Construct>(settings: &[(&str, &str)]) -> Simulation<M> {
    Simulation::new(model(settings)).unwrap()
}

/// What `pick` keeps of the outputs before `end`, each with its time. Times are in seconds.
fn outputs<M: Model, T>(
    simulation: &mut Simulation<M>,
    end: u64,
    pick: impl Fn(M::Output) -> Option<T>,
) -> Vec<(f64, T)> {
    let mut kept = Vec::new();
    let keep = |time: TimeIn<M::Base>, output| {
        kept.extend(pick(output).map(|value| (time.as_secs_f64(), value)));
    };
    simulation.run_until_with(TimeIn::from_secs(end), keep).unwrap();
    kept
}

#[track_caller]
fn assert_within(percent: f64, found: f64, expected: f64) {
    let error = 100.0 * (found / expected - 1.0).abs();
    assert!(error < percent, "{found} is {error:.1}% from {expected}");
}
