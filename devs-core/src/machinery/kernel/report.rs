//! Telling the observer. Without one, each of these compiles to nothing.

use super::{Kernel, Setup, TicksOf};
use crate::{
    machinery::{
        base::{Direction, Place},
        outline::port::{Ports, Visitor},
    },
    message::Message,
    observe::{MessageEvent, Observer, State, Transition, TransitionEvent},
    time::{DurationIn, TimeIn},
};

impl<C: Setup> Kernel<C> {
    #[inline(always)]
    pub(crate) fn tell(&mut self, report: impl FnOnce(&mut C::Observer)) {
        if self.panicked.is_none() {
            self.outside(report);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn report_step(&mut self) {
        if C::OBSERVED {
            let instant = self.instant();
            self.tell(|observer| observer.step(instant));
        }
    }

    /// Reports a message at a port of the model at `place`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn announce(&mut self, place: Place, direction: Direction, message: &impl Ports) {
        if C::OBSERVED {
            let place = Place { first: self.number(place.first), ..place };
            message.visit(Announcer { kernel: self, place, direction });
        }
    }

    pub(crate) fn report_transition(
        &mut self,
        slot: usize,
        kind: Transition,
        (elapsed, planned): (TicksOf<C>, TicksOf<C>),
        state: &dyn State,
    ) {
        let event = TransitionEvent {
            time: TimeIn::from_ticks(self.now),
            atomic: self.number(slot),
            kind,
            elapsed: DurationIn::from_ticks(elapsed),
            planned: DurationIn::from_ticks(planned),
        };
        self.tell(|observer| observer.transition(event, state));
    }
}

struct Announcer<'a, C: Setup> {
    kernel: &'a mut Kernel<C>,
    place: Place,
    direction: Direction,
}

impl<C: Setup> Visitor for Announcer<'_, C> {
    type Output = ();

    fn visit<T: Message>(self, port: usize, lane: Option<usize>, value: &T) {
        let Self { kernel, place, direction } = self;
        let (time, sender) = (TimeIn::from_ticks(kernel.now), kernel.sender);
        let event = MessageEvent { time, sender, place, direction, port, lane };
        kernel.tell(|observer| observer.message(event, value));
    }
}
