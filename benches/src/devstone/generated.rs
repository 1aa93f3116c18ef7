//! The example's nested models, fed by its seeder.

use crate::harness::{Outcome, Run, generated};
use devs_core::prelude::*;
use devs_core::time::Nanos;
use devs_ms_examples::devstone::{Seeder, Stone};

/// Builds a simulator, given the width and the number of inputs.
pub type Build = fn(usize, u64) -> Run;

coupled! {
    /// Feeds an LI or HI model.
    #[parallel]
    #[permit(unconnected)]
    pub struct OneInput<M> {
        components { seeder: Seeder, stone: M }
        couplings { seeder.pulse -> stone.in1; }
    }
}

coupled! {
    /// Feeds an HO or HOmod model.
    #[parallel]
    #[permit(unconnected)]
    pub struct TwoInputs<M> {
        components { seeder: Seeder, stone: M }
        couplings {
            seeder.pulse -> stone.in1;
            seeder.pulse -> stone.in2;
        }
    }
}

/// Builds an LI or HI model's simulator.
pub fn one_input<M: Stone + 'static>(width: usize, pulses: u64) -> Run
where
    OneInput<M>: Model<Base = Nanos>,
{
    let model = OneInput { seeder: Seeder::new(pulses), stone: M::new(width) };
    generated(model, Time::INFINITY, |sim| outcome(&sim.model().stone))
}

/// Builds an HO or HOmod model's simulator.
pub fn two_inputs<M: Stone + 'static>(width: usize, pulses: u64) -> Run
where
    TwoInputs<M>: Model<Base = Nanos>,
{
    let model = TwoInputs { seeder: Seeder::new(pulses), stone: M::new(width) };
    generated(model, Time::INFINITY, |sim| outcome(&sim.model().stone))
}

fn outcome(stone: &impl Stone) -> Outcome {
    let totals = stone.totals();
    Outcome { events: totals.transitions, result: totals.received as f64 }
}
