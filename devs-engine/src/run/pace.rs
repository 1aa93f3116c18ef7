//! A run that is held back by a clock, and may get inputs at any moment.

use devs_files::error::Result;

use super::{Driver, Halt};
use crate::model::{
    Stop,
    clock::Ticks,
    erased::{Input, Running},
};

/// Says when a run may go on.
pub trait Pace {
    /// Waits for the next event, an input or `end`.
    fn wait(&mut self, simulation: &mut dyn Running, end: Ticks) -> Result<Paced>;

    /// Is told of each input from the file, as it is scheduled.
    fn note_input(&mut self, input: &Input);
}

/// What has come.
pub enum Paced {
    /// The time of the next event.
    Events,
    /// An input, which may have been scheduled.
    Input,
    /// The end, perhaps earlier than was asked for. No event is left before it.
    End(Ticks),
}

impl Driver<'_, '_, '_> {
    /// Runs the events of one time after another. Samples are taken only once a wait is over, as
    /// an input could have changed them until then.
    pub(super) fn run_paced(&mut self, end: Ticks) -> Result<Stop, Halt> {
        loop {
            let (pace, now) = (self.pace.as_mut().expect("it is paced"), self.simulation.now());
            if self.between_slices.is_some_and(|go_on| !go_on(now)) {
                return Err(Halt::Interrupted(now));
            }
            let simulation = &mut *self.simulation;
            let fed = self.feed.top_up_and_tell(simulation, &mut |input| pace.note_input(input));
            let paced = match simulation.run_before(now, None)? {
                // As from `init`, which must not wait for an event.
                Stop::Requested => return Ok(Stop::Requested),
                _ => fed.and_then(|()| pace.wait(simulation, end)).map_err(Halt::Refused)?,
            };
            match paced {
                Paced::Input => {}
                Paced::Events => {
                    let limit = self.observe_before(end)? + 1;
                    let stop = self.simulation.run_before(limit, self.outputs.as_deref_mut())?;
                    self.write_records()?;
                    if stop == Stop::Requested {
                        return Ok(stop);
                    }
                }
                Paced::End(end) => {
                    self.observe_before(end)?;
                    return Ok(self.simulation.move_to(end)?);
                }
            }
        }
    }
}
