//! Running a model in one line, for the manual's recipes.

use devs_core::prelude::*;

/// The statistics of a model with its default parameters, after a run until `end`, such as `8h`.
///
/// # Panics
/// If `end` is no time, or the run fails.
pub fn statistics_after<M: Model + Construct>(end: &str) -> M::Statistics {
    let model = M::construct(Default::default(), &mut construction_stream(0, 0));
    let mut simulation = Simulation::new(model).unwrap();
    simulation.run_until(Message::parse(end).unwrap()).unwrap();
    simulation.statistics().unwrap()
}
