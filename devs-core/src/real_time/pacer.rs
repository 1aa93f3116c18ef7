//! When each simulated time falls on the clock, and which time an input gets.
//!
//! Times are ticks of any base, and `u128::MAX` is infinity.

use core::{fmt, time::Duration};

use super::{Clock, Wake};
use crate::message::AnyTime;

/// How long after their moment on the clock events began. All those of one time count as one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Lateness {
    /// The number of simulated times at which there were events.
    pub times: u64,
    /// The sum over those.
    pub total: Duration,
    /// The most.
    pub worst: Duration,
    /// The simulated time of the most.
    pub worst_at: Option<AnyTime>,
}

impl Lateness {
    /// The mean, or zero if there was no event.
    #[must_use]
    pub fn mean(&self) -> Duration {
        Duration::from_nanos_u128(self.total.as_nanos() / u128::from(self.times.max(1)))
    }
}

impl fmt::Display for Lateness {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(time) = self.worst_at else { return f.write_str("no event was due") };
        write!(
            f,
            "late by {:.1?} on average, and at most {:.1?} (at {time})",
            self.mean(),
            self.worst
        )
    }
}

/// What a driver must do now.
#[derive(Debug)]
pub enum Next<I> {
    /// Run all the events of the next time, and no later one.
    Events,
    /// Schedule an input at this time.
    Input(u128, I),
    /// Move to the end.
    End,
    /// Move to this time, before which nothing is left, and stop.
    Interrupted(u128),
    /// Move to the next time, and stop without running its events.
    TooLate,
}

/// The part of a driver that does not depend on the model.
#[derive(Debug)]
pub struct Pacer {
    time: fn(u128) -> AnyTime,
    nanos_per_tick: f64,
    /// A reading of the clock and the simulated time that falls on it. Every deadline is counted
    /// from here, so errors do not add up.
    origin: Option<(Duration, u128)>,
    /// Whether the latest answer was an input.
    took_input: bool,
    /// The most lateness that a run goes on with.
    pub bound: Option<Duration>,
    /// So far.
    pub lateness: Lateness,
}

impl Pacer {
    /// For the time base whose ticks `time` reads.
    pub fn new(time: fn(u128) -> AnyTime) -> Self {
        let (nanos_per_tick, lateness) = (time(1).as_secs_f64() * 1e9, Lateness::default());
        Self { time, nanos_per_tick, origin: None, took_input: false, bound: None, lateness }
    }

    /// Sets the simulated seconds to a second of the clock. It must be positive and finite.
    pub fn set_factor(&mut self, factor: f64) {
        assert!(factor > 0.0 && factor.is_finite(), "a factor must be positive, and not {factor}");
        self.nanos_per_tick = (self.time)(1).as_secs_f64() * 1e9 / factor;
        self.restart();
    }

    /// Matches the clock and the simulation afresh at the next call.
    pub(super) fn restart(&mut self) {
        self.origin = None;
    }

    pub(super) fn postpone(&mut self, pause: Duration) {
        if let Some((reading, _)) = &mut self.origin {
            *reading = reading.saturating_add(pause);
        }
    }

    /// Waits for what comes first. The simulation is at `now`, and its next event is at `next`.
    pub fn next<C: Clock>(
        &mut self,
        clock: &mut C,
        now: u128,
        next: u128,
        end: u128,
    ) -> Next<C::Input> {
        let origin = *self.origin.get_or_insert_with(|| (clock.now(), now));
        let target = next.min(end);
        let deadline = (target != u128::MAX).then(|| self.reading_at(origin, target));
        // An overdue event goes before a second input, so that a flood of them cannot stop time.
        let mut must_wait = !core::mem::take(&mut self.took_input);
        let lateness = loop {
            if !must_wait
                && let Some(lateness) = deadline.and_then(|it| clock.now().checked_sub(it))
            {
                break lateness;
            }
            must_wait = false;
            match clock.wait(deadline) {
                Wake::Input(input) => {
                    self.took_input = true;
                    return Next::Input(self.arrival(origin, clock.now(), now), input);
                }
                Wake::Stop => {
                    return Next::Interrupted(self.arrival(origin, clock.now(), now).min(target));
                }
                Wake::Closed if deadline.is_none() => return Next::End,
                Wake::Closed | Wake::Deadline => {}
            }
        };
        if next >= end {
            return Next::End;
        }
        self.note(lateness, next);
        if self.bound.is_some_and(|bound| lateness > bound) { Next::TooLate } else { Next::Events }
    }

    fn reading_at(&self, (reading, time): (Duration, u128), target: u128) -> Duration {
        let nanos = libm::round(target.saturating_sub(time) as f64 * self.nanos_per_tick);
        reading.saturating_add(Duration::from_nanos(nanos as u64))
    }

    /// The first tick that is not before `arrived`, and after `now`. A run at full speed delivers
    /// an input before the events of its time, so it could not repeat one that came after them.
    fn arrival(&self, (reading, time): (Duration, u128), arrived: Duration, now: u128) -> u128 {
        let ticks = arrived.saturating_sub(reading).as_nanos() as f64 / self.nanos_per_tick;
        time.saturating_add(libm::ceil(ticks) as u128).max(now + 1)
    }

    fn note(&mut self, late: Duration, time: u128) {
        let Lateness { times, total, worst, worst_at } = &mut self.lateness;
        (*times, *total) = (*times + 1, total.saturating_add(late));
        if late > *worst || worst_at.is_none() {
            (*worst, *worst_at) = (late, Some((self.time)(time)));
        }
    }
}
