//! Running in step with a clock, with inputs that arrive meanwhile.
//!
//! [`RealTime`] drives an ordinary [`Simulation`]: it waits for the next event or an input,
//! whichever comes first. A [`Clock`] does the waiting. `SystemClock` is the one for `std`, and a
//! microcontroller or a test brings its own.
//!
//! ```
//! use devs_core::prelude::*;
//! use devs_core::real_time::{RealTime, SystemClock, log_line};
//!
//! /// Rings a minute after it is set.
//! #[derive(Model, Default)]
//! #[input(set: ())]
//! #[output(ring: ())]
//! struct Alarm { is_set: bool }
//!
//! #[atomic]
//! impl Alarm {
//!     #[on(set)]
//!     fn set(&mut self, (): ()) { self.is_set = true; }
//!     fn time_advance(&self) -> Duration {
//!         if self.is_set { Duration::from_secs(60) } else { Duration::INFINITY }
//!     }
//!     fn output(&self, out: &mut impl AlarmOutbox) { out.ring(()); }
//!     fn internal(&mut self) { self.is_set = false; }
//! }
//!
//! let (button, presses) = std::sync::mpsc::channel();
//! std::thread::spawn(move || button.send(AlarmInput::Set(())));
//!
//! let mut sim = Simulation::new(Alarm::default())?;
//! let mut driver = RealTime::new(SystemClock::with_inputs(presses)).factor(6000.0);
//! let (mut log, mut rings) = (Vec::new(), 0);
//! driver.run_until(
//!     &mut sim,
//!     Time::INFINITY,
//!     |time, input| log.push(log_line(time, input)),
//!     |_, AlarmOutput::Ring(())| rings += 1,
//! )?;
//! assert_eq!((log.len(), rings), (1, 1));
//! # Ok::<(), devs_core::Error>(())
//! ```

mod clock;
mod log;
mod pacer;
#[cfg(feature = "std")]
mod system;

use core::{fmt, marker::PhantomData, time::Duration};

#[doc(hidden)]
pub use self::pacer::{Next, Pacer};
#[cfg(feature = "std")]
pub use self::system::SystemClock;
pub use self::{
    clock::{Clock, Wake},
    log::log_line,
    pacer::Lateness,
};
use crate::{
    Error, Model, Simulation, Stop,
    message::AnyTime,
    observe::Observer,
    time::{Ticks, TimeIn},
};

/// A longer gap between two runs is a pause. A shorter one is made up for, so that a run in slices
/// does not drift.
const PAUSE: Duration = Duration::from_millis(100);

/// Keeps a simulation of `M` in step with the clock `C`.
///
/// The two are matched when the first run begins, so set-up takes no simulated time.
pub struct RealTime<M, C> {
    clock: C,
    pacer: Pacer,
    /// The clock's reading and the simulated time when the latest run returned.
    left_at: Option<(Duration, u128)>,
    model: PhantomData<fn(&mut M)>,
}

/// Why a run in real time returned without an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ending {
    /// As a run at full speed would have. It is [`Stop::Idle`] only once no input can come.
    Stopped(Stop),
    /// The clock answered [`Wake::Stop`]. Every event before the simulation's time has run.
    Interrupted,
    /// An event was later than the bound allows. The simulation is at its time, and it has not run.
    TooLate,
}

impl<M: Model, C: Clock<Input = M::Input>> RealTime<M, C> {
    /// One simulated second to each second of `clock`, however late the run gets.
    pub fn new(clock: C) -> Self {
        Self { clock, pacer: Pacer::new(AnyTime::of::<M::Base>), left_at: None, model: PhantomData }
    }

    /// Sets the simulated seconds to each second of the clock: 60 plays a minute in a second.
    ///
    /// # Panics
    /// Unless it is positive and finite.
    #[must_use]
    pub fn factor(mut self, factor: f64) -> Self {
        self.pacer.set_factor(factor);
        self
    }

    /// Ends a run rather than begin an event more than `bound` late, by the clock.
    #[must_use]
    pub fn max_lateness(mut self, bound: Duration) -> Self {
        self.pacer.bound = Some(bound);
        self
    }

    /// Runs every event before `end` when its time comes, and returns when that of `end` has.
    ///
    /// `on_input` is told each input of the clock, with the time that it is scheduled for. To
    /// schedule those in a fresh simulation repeats the run exactly. `on_output` is called as each
    /// output is sent.
    ///
    /// It may be called again. The time in between counts, unless it is over 100 ms.
    ///
    /// # Errors
    /// As for [`Simulation::run_until`]. After an input that is refused, the run can go on.
    pub fn run_until<O: Observer<M::Base>>(
        &mut self,
        simulation: &mut Simulation<M, O>,
        end: TimeIn<M::Base>,
        mut on_input: impl FnMut(TimeIn<M::Base>, &M::Input),
        mut on_output: impl FnMut(TimeIn<M::Base>, M::Output),
    ) -> Result<Ending, Error<M::Base>> {
        let start = ticks(simulation.now());
        match self.left_at {
            Some((reading, time)) if time == start => {
                let gap = self.clock.now().saturating_sub(reading);
                self.pacer.postpone(if gap > PAUSE { gap } else { Duration::ZERO });
            }
            _ => self.pacer.restart(),
        }
        let ending = self.follow(simulation, end, &mut on_input, &mut on_output);
        self.left_at = Some((self.clock.now(), ticks(simulation.now())));
        if matches!(ending, Ok(Ending::TooLate)) {
            self.pacer.restart();
        }
        ending
    }

    fn follow<O: Observer<M::Base>>(
        &mut self,
        simulation: &mut Simulation<M, O>,
        end: TimeIn<M::Base>,
        on_input: &mut impl FnMut(TimeIn<M::Base>, &M::Input),
        on_output: &mut impl FnMut(TimeIn<M::Base>, M::Output),
    ) -> Result<Ending, Error<M::Base>> {
        // This runs nothing. It tells of a failure or a stop from before, ahead of any wait.
        let mut limit = simulation.now();
        while simulation.run_before(limit, &mut *on_output)? != Stop::Requested {
            let (now, next) = (ticks(simulation.now()), ticks(simulation.next_time()));
            let (time, ending) = match self.pacer.next(&mut self.clock, now, next, ticks(end)) {
                Next::Events => {
                    limit = TimeIn::saturating(next + 1);
                    continue;
                }
                Next::Input(time, input) => {
                    let time = TimeIn::saturating(time);
                    simulation.schedule(time, input.clone())?;
                    on_input(time, &input);
                    continue;
                }
                Next::End => (end, None),
                Next::Interrupted(time) => (TimeIn::saturating(time), Some(Ending::Interrupted)),
                Next::TooLate => (simulation.next_time(), Some(Ending::TooLate)),
            };
            let stop = simulation.run_until_with(time, &mut *on_output)?;
            return Ok(ending.unwrap_or(Ending::Stopped(stop)));
        }
        Ok(Ending::Stopped(Stop::Requested))
    }

    /// How late the events have been so far.
    pub fn lateness(&self) -> Lateness {
        self.pacer.lateness
    }

    /// The clock.
    pub fn clock(&self) -> &C {
        &self.clock
    }
}

impl<M, C> fmt::Debug for RealTime<M, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RealTime").field("pacer", &self.pacer).finish_non_exhaustive()
    }
}

fn ticks<B: crate::time::TimeBase>(time: TimeIn<B>) -> u128 {
    if time.is_finite() { time.ticks().to_u128() } else { u128::MAX }
}
