//! Hands a run its inputs, a batch at a time.

use devs_files::error::{Error, Result};

use super::{Inputs, store::Cursor};
use crate::model::{
    clock::{NEVER, Ticks},
    erased::{Input, Running},
};

/// How many inputs are scheduled at once. Those that tie with the last come on top.
const BATCH: usize = 1024;

/// One run's place in the inputs.
pub struct Feed<'a> {
    inputs: &'a Inputs,
    /// At the first input that has not been scheduled.
    cursor: Cursor<'a>,
    horizon: Ticks,
}

impl<'a> Feed<'a> {
    /// Only an instance knows the lengths of its arrays of ports, so lanes are checked here.
    pub fn new(inputs: &'a Inputs, simulation: &mut dyn Running) -> Result<Self> {
        let mut feed = Self { inputs, cursor: inputs.store.cursor(), horizon: NEVER };
        feed.advance()?;
        if inputs.store.highest_lanes.iter().any(|&(port, lane)| lane >= simulation.lanes(port)) {
            // The simulation refuses the first such input, in its own words.
            while feed.horizon != NEVER {
                let input = &feed.cursor.input;
                if input.lane.is_some_and(|lane| lane >= simulation.lanes(input.port)) {
                    feed.schedule(simulation)?;
                }
                feed.advance()?;
            }
        }
        Ok(feed)
    }

    /// Passes over the inputs that a restored run has had.
    pub fn skip_before(&mut self, time: Ticks) -> Result<()> {
        while self.horizon < time {
            self.advance()?;
        }
        Ok(())
    }

    /// The time of the first input that the simulation has not been given. It must not run the
    /// events of that time.
    pub fn horizon(&self) -> Ticks {
        self.horizon
    }

    /// Schedules more inputs if the simulation needs them. Its next time is then right, and before
    /// the horizon.
    pub fn top_up(&mut self, simulation: &mut dyn Running) -> Result<()> {
        self.top_up_and_tell(simulation, &mut |_| {})
    }

    /// [`top_up`](Self::top_up), passing each input to `tell` as it is scheduled.
    pub fn top_up_and_tell(
        &mut self,
        simulation: &mut dyn Running,
        tell: &mut dyn FnMut(&Input),
    ) -> Result<()> {
        if self.horizon == NEVER || simulation.next_time() < self.horizon {
            return Ok(());
        }
        let (mut count, mut last) = (0, self.horizon);
        while self.horizon != NEVER && (count < BATCH || self.horizon == last) {
            self.schedule(simulation)?;
            tell(&self.cursor.input);
            (count, last) = (count + 1, self.horizon);
            self.advance()?;
        }
        Ok(())
    }

    fn schedule(&self, simulation: &mut dyn Running) -> Result<()> {
        let input = &self.cursor.input;
        simulation
            .schedule(input)
            .map_err(|why| Error::at_line(&self.inputs.path, input.line, why.message))
    }

    fn advance(&mut self) -> Result<()> {
        let has_more = self.cursor.advance().map_err(|why| self.inputs.lost(why))?;
        self.horizon = if has_more { self.cursor.input.time } else { NEVER };
        Ok(())
    }
}
