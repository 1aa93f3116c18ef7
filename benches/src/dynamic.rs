//! The baseline: DEVS simulated as the textbooks do it, by a tree of processors.
//!
//! Every atomic model sits behind a trait object in a simulator, and every coupled model has a
//! coordinator that looks its couplings up in a table. Within that design it is written to be
//! quick: ports are numbers, messages are not boxed, bags keep their storage, and a coordinator
//! has an event list, so that it visits only the children that have something to do.

mod coordinator;
mod event_list;

pub use coordinator::{Coordinator, Formalism};

use crate::harness::{Outcome, Run};

/// Nanoseconds.
pub type Ticks = u64;
/// The time advance of a passive model.
pub const NEVER: Ticks = Ticks::MAX;
/// One second.
pub const SECOND: Ticks = 1_000_000_000;

/// A value on a port.
#[derive(Clone, Copy)]
pub struct Event {
    /// The port's number among the model's inputs or outputs.
    pub port: usize,
    /// The payload.
    pub value: u64,
}

/// An atomic model, passive by default. A confluent transition is `internal`, then `external`.
pub trait Atomic {
    /// The time until the next internal transition.
    fn time_advance(&self) -> Ticks {
        NEVER
    }
    /// Called just before `internal`. It may draw random numbers.
    fn output(&mut self, _now: Ticks, _out: &mut Vec<Event>) {}
    /// The internal transition.
    fn internal(&mut self, _now: Ticks) {}
    /// The external transition.
    fn external(&mut self, _now: Ticks, _elapsed: Ticks, _bag: &[Event]) {}
    /// This model's share of the run's outcome, given how many internal transitions it made.
    fn outcome(&self, events: u64) -> Outcome {
        Outcome { events, result: 0.0 }
    }
}

/// A simulator or a coordinator.
pub trait Processor {
    /// The time of the next internal event.
    fn next_time(&self) -> Ticks;
    /// Gathers the output of the models that fire now.
    fn collect(&mut self, now: Ticks, out: &mut Vec<Event>);
    /// Runs the transitions of the models that fired or get input, and returns the next time.
    fn transition(&mut self, now: Ticks, bag: &[Event]) -> Ticks;
    /// The sum of the atomic models' outcomes.
    fn outcome(&self) -> Outcome;
}

struct Simulator {
    model: Box<dyn Atomic>,
    last: Ticks,
    next: Ticks,
    fired: bool,
    events: u64,
}

/// Puts an atomic model in a simulator.
pub fn simulator(model: impl Atomic + 'static) -> Box<dyn Processor> {
    let next = model.time_advance();
    Box::new(Simulator { model: Box::new(model), last: 0, next, fired: false, events: 0 })
}

impl Processor for Simulator {
    fn next_time(&self) -> Ticks {
        self.next
    }

    fn collect(&mut self, now: Ticks, out: &mut Vec<Event>) {
        self.fired = true;
        self.model.output(now, out);
    }

    fn transition(&mut self, now: Ticks, bag: &[Event]) -> Ticks {
        if std::mem::take(&mut self.fired) {
            self.model.internal(now);
            self.events += 1;
            self.last = now;
        }
        if !bag.is_empty() {
            self.model.external(now, now - self.last, bag);
            self.last = now;
        }
        self.next = now.saturating_add(self.model.time_advance());
        self.next
    }

    fn outcome(&self) -> Outcome {
        self.model.outcome(self.events)
    }
}

/// The root coordinator: runs `top` up to, but not including, `end`.
pub fn root(mut top: Coordinator, end: Ticks) -> Run {
    Box::new(move || {
        let mut out = Vec::new();
        let mut now = top.next_time();
        while now < end {
            top.collect(now, &mut out);
            out.clear();
            now = top.transition(now, &[]);
        }
        top.outcome()
    })
}
