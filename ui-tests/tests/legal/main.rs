//! Correct models that look like mistakes. Each must compile without a warning, and run.

#![warn(clippy::pedantic, missing_docs, unused_qualifications, unused_results, unreachable_pub)]
#![warn(rust_2018_idioms, trivial_casts, trivial_numeric_casts, unused_lifetimes)]
#![allow(elided_lifetimes_in_paths, reason = "the manual writes `&mut Context`")]
#![deny(deprecated, unused)]

mod atomic;
mod atomic_cfg;
mod atomic_warnings;
mod conditions;
mod couplings;
mod first_release;
mod generic;
mod inference;
mod levels;
mod loops;
mod messages;
mod names;
mod scopes;

use devs_core::prelude::*;

/// Constructs a model, and runs it past the first three jobs of a `Generator`.
fn run<M: Model<Base = Nanos> + Construct>() -> M {
    run_model(M::construct(M::Parameters::default(), &mut construction_stream(0, 0)))
}

fn run_model<M: Model<Base = Nanos>>(model: M) -> M {
    let mut simulation = Simulation::new(model).unwrap();
    let _ = simulation.run_until(Time::from_millis(3_900)).unwrap();
    simulation.into_model()
}
