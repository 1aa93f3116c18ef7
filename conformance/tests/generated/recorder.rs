//! An observer that lists transitions as the interpreter does.

use std::collections::BTreeMap;

use conformance::{interpreter, machine};
use devs_core::{
    message::{Message, Shown},
    observe::{Direction, MessageEvent, Observer, State, Transition, TransitionEvent},
    time::{DenseTimeIn, TimeBase},
};

use crate::lab::Clock;

pub struct Recorder {
    /// The transitions of each step or round.
    pub steps: Vec<Vec<interpreter::Transition>>,
    clock: Clock,
    /// What has reached each atomic model since its last transition.
    bags: BTreeMap<usize, Vec<machine::Message>>,
}

impl Recorder {
    pub fn new(clock: Clock) -> Self {
        Self { steps: Vec::new(), clock, bags: BTreeMap::new() }
    }
}

impl<B: TimeBase> Observer<B> for Recorder {
    fn step(&mut self, _: DenseTimeIn<B>) {
        assert!(self.bags.is_empty(), "messages arrived without a transition: {:?}", self.bags);
        self.steps.push(Vec::new());
    }

    fn message<T: Message>(&mut self, event: MessageEvent<B>, value: &T) {
        if let (Some(atomic), Direction::Input) = (event.place.as_atomic(), event.direction) {
            let message =
                (event.lane.unwrap_or(event.port), Shown(value).to_string().parse().unwrap());
            self.bags.entry(atomic).or_default().push(message);
        }
    }

    fn transition(&mut self, event: TransitionEvent<B>, _: &dyn State) {
        if event.kind == Transition::Initial {
            return;
        }
        let bag = self.bags.remove(&event.atomic).unwrap_or_default();
        assert_eq!(bag.is_empty(), event.kind == Transition::Internal);
        self.steps.last_mut().unwrap().push(interpreter::Transition {
            time: self.clock.since_start(event.time),
            atomic: event.atomic,
            imminent: event.kind != Transition::External,
            bag,
            elapsed: self.clock.units(event.elapsed),
            planned: event.planned.is_finite().then(|| self.clock.units(event.planned)),
        });
    }
}
