//! Hands a run its inputs, a batch at a time.

use devs_files::error::Result;

use super::Inputs;
use crate::model::{
    clock::{NEVER, Ticks},
    erased::{Input, Running},
};

/// One run's place in the inputs.
pub(crate) struct Feed<'a> {
    inputs: &'a Inputs,
    left: &'a [Input],
}

impl<'a> Feed<'a> {
    pub(crate) fn new(inputs: &'a Inputs, simulation: &mut dyn Running) -> Result<Self> {
        let is_beyond = |input: &&Input| input.lane >= Some(simulation.lanes(input.port));
        if let Some(input) = inputs.rows.iter().find(is_beyond) {
            simulation.schedule(input).map_err(|why| inputs.error(input, why.message))?;
        }
        Ok(Self { inputs, left: &inputs.rows })
    }

    /// The time of the first input that the simulation has not been given. It must not run the
    /// events of that time.
    pub(crate) fn horizon(&self) -> Ticks {
        self.left.first().map_or(NEVER, |input| input.time)
    }

    /// Schedules more inputs if the simulation needs them. Its next time is then right, and before
    /// the horizon.
    pub(crate) fn top_up(&mut self, simulation: &mut dyn Running) -> Result<()> {
        for input in std::mem::take(&mut self.left) {
            simulation.schedule(input).map_err(|why| self.inputs.error(input, why.message))?;
        }
        Ok(())
    }
}
