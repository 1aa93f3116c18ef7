//! Between the kernel's ticks and the solver's seconds.
//!
//! A flow restarts at the exact time of a crossing, which as a rule lies between two ticks. Its
//! event is at the next tick. So no rounding builds up, however coarse the time base.

use devs_core::save::Save;

#[derive(Save, Clone, Copy, Debug)]
pub(crate) struct Timeline {
    /// The length of a tick, in seconds.
    tick: f64,
    /// The model's time, in seconds, at which the flow last restarted.
    pub origin: f64,
    /// The tick of that event, and the seconds from the origin to it.
    anchor: u128,
    lead: f64,
}

impl Timeline {
    pub fn starting(now: u128, tick: f64) -> Self {
        let unplaced = Self { tick, origin: 0.0, anchor: now, lead: 0.0 };
        Self { origin: unplaced.seconds(now), ..unplaced }
    }

    pub fn seconds(&self, ticks: u128) -> f64 {
        // Dividing gives whole seconds exactly, and multiplying by 1e-9 does not.
        if self.tick < 1.0 {
            ticks as f64 / self.tick.recip().round()
        } else {
            ticks as f64 * self.tick
        }
    }

    /// The seconds from the origin to a tick.
    pub fn time_of(&self, tick: u128) -> f64 {
        self.seconds(tick.saturating_sub(self.anchor)) + self.lead
    }

    /// The first tick that is not before `time`, but for rounding errors.
    pub fn tick_of(&self, time: f64) -> u128 {
        let rounding = (1e-13 * (self.origin + time) / self.tick).clamp(1e-6, 0.5);
        self.anchor.saturating_add(((time - self.lead) / self.tick - rounding).ceil() as u128)
    }

    /// Moves the origin to `time`, in an event at the tick `now`.
    pub fn restart(&mut self, time: f64, now: u128, is_crossing: bool) {
        let (lead, sum) = (self.time_of(now) - time, self.origin + time);
        // On a tick, the sum gives way to the exact time. It never goes back to before a crossing,
        // or a condition on the time would fire twice.
        let earliest = if is_crossing { sum } else { self.origin };
        let origin = if lead == 0.0 { self.seconds(now).max(earliest) } else { sum };
        *self = Self { tick: self.tick, origin, anchor: now, lead };
    }

    /// The span within which times count as one.
    pub fn resolution(&self, time: f64) -> f64 {
        (1e-12 * (self.origin + time)).max(self.tick.min(1e-9))
    }
}
