//! A run as traces and reports see it, with the model's types erased.
//!
//! Everything that watches a run is a [`Listener`], so that a model is compiled twice at most:
//! bare, and with the one observer that feeds the listeners.

use std::{
    fmt::{self, Display, Write},
    ops::Range,
};

use devs_core::{
    description::{Place, Port},
    message::{Datum, Frame, Message},
    observe::{
        AnyMember, AnySpace, Arbiter, Direction, MemberEvent, MessageEvent, Observer, State,
        Transition, TransitionEvent,
    },
    pool::Id,
    ties::Reorder,
    time::{DenseTimeIn, TimeBase},
};

use crate::model::{
    clock::{Ticks, erase, erase_duration},
    panics,
};

const UNPRINTABLE: &str = "<unprintable>";

/// Is told what happens, in the order of [`devs_core::observe::Observer`].
pub trait Listener {
    /// An input delivery, a Classic step or a Parallel round begins. The `counter` is that of
    /// super-dense time. Initial transitions come before the first step.
    fn step(&mut self, time: Ticks, counter: u64);

    /// A message crosses a port.
    fn message(&mut self, crossing: &Crossing, payload: &dyn Payload);

    /// An atomic model has made a transition, and is now in this state.
    fn transition(&mut self, change: &Change, state: &dyn State);

    /// A member has joined the pool with this number, and is about to start.
    fn joined(&mut self, _pool: usize, _id: Id, _member: &dyn AnyMember) {}

    /// The member with these atomic models has left its pool.
    fn left(&mut self, _atomics: Range<usize>) {}

    /// Who decides ties in place of declaration order.
    fn arbiter(&mut self) -> Option<&mut dyn Arbiter> {
        None
    }
}

/// A message at one port on its route.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub time: Ticks,
    /// The number of the atomic model that sent it, or `None` for an input of the top model.
    pub sender: Option<usize>,
    pub place: Place,
    pub direction: Direction,
    pub port: usize,
    pub lane: Option<usize>,
}

/// One transition of an atomic model.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub time: Ticks,
    pub atomic: usize,
    pub kind: Transition,
    pub elapsed: Ticks,
    /// The new time advance.
    pub planned: Ticks,
}

/// The value of a message. Nothing is formatted until it is asked for.
pub trait Payload: Display {
    fn as_frame(&self) -> Option<&Frame>;
    fn datum(&self) -> Datum;
}

/// Appends the text of a payload or a state variable, even one whose `Display` fails or panics.
pub fn write_text(text: &mut String, value: &dyn Display) {
    let start = text.len();
    if !matches!(panics::catch(|| write!(text, "{value}")), Ok(Ok(()))) {
        text.replace_range(start.., UNPRINTABLE);
    }
}

/// The structure of a payload, or the text of [`write_text`] if it panics.
pub fn datum_of(payload: &dyn Payload) -> Datum {
    panics::catch(|| payload.datum()).unwrap_or(Datum::Text(UNPRINTABLE.into()))
}

/// The state of one cell, written into `text`.
pub fn cell_text<'a>(space: &dyn AnySpace, cell: usize, text: &'a mut String) -> &'a str {
    text.clear();
    write_text(text, &fmt::from_fn(|f| space.show(cell, f)));
    text
}

/// Shows as `job` or `lane[2]`.
pub struct PortName<'a>(pub &'a Port, pub Option<usize>);

impl Display for PortName<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.name)?;
        self.1.map_or(Ok(()), |lane| write!(f, "[{lane}]"))
    }
}

impl Listener for Vec<&mut dyn Listener> {
    fn step(&mut self, time: Ticks, counter: u64) {
        self.iter_mut().for_each(|listener| listener.step(time, counter));
    }

    fn message(&mut self, crossing: &Crossing, payload: &dyn Payload) {
        self.iter_mut().for_each(|listener| listener.message(crossing, payload));
    }

    fn transition(&mut self, change: &Change, state: &dyn State) {
        self.iter_mut().for_each(|listener| listener.transition(change, state));
    }

    fn joined(&mut self, pool: usize, id: Id, member: &dyn AnyMember) {
        self.iter_mut().for_each(|listener| listener.joined(pool, id, member));
    }

    fn left(&mut self, atomics: Range<usize>) {
        self.iter_mut().for_each(|listener| listener.left(atomics.clone()));
    }

    fn arbiter(&mut self) -> Option<&mut dyn Arbiter> {
        self.iter_mut().find_map(|listener| listener.arbiter())
    }
}

impl Listener for Reorder {
    fn step(&mut self, time: Ticks, _: u64) {
        self.note_step(time);
    }

    fn message(&mut self, crossing: &Crossing, payload: &dyn Payload) {
        let Crossing { sender, place, direction, port, lane, .. } = *crossing;
        let write = |text: &mut String| write_text(text, payload);
        self.note_message(sender, (place, direction), (port, lane), &write);
    }

    fn joined(&mut self, pool: usize, id: Id, member: &dyn AnyMember) {
        self.note_joining(pool, id, member);
    }

    fn left(&mut self, atomics: Range<usize>) {
        self.note_leaving(atomics.start);
    }

    fn transition(&mut self, _: &Change, _: &dyn State) {}

    fn arbiter(&mut self) -> Option<&mut dyn Arbiter> {
        Some(self)
    }
}

/// The observer that erases what the kernel tells it.
pub struct Forwarder<'a>(pub &'a mut dyn Listener);

// Never inlined: the kernel has a call of these at every port and transition of the model.
impl<B: TimeBase> Observer<B> for Forwarder<'_> {
    #[inline(never)]
    fn step(&mut self, instant: DenseTimeIn<B>) {
        self.0.step(erase(instant.real()), instant.counter());
    }

    #[inline(never)]
    fn message<T: Message>(&mut self, event: MessageEvent<B>, value: &T) {
        let MessageEvent { time, sender, place, direction, port, lane, .. } = event;
        let crossing = Crossing { time: erase(time), sender, place, direction, port, lane };
        self.0.message(&crossing, &Sent(value));
    }

    #[inline(never)]
    fn transition(&mut self, event: TransitionEvent<B>, state: &dyn State) {
        let TransitionEvent { time, atomic, kind, elapsed, planned, .. } = event;
        let (elapsed, planned) = (erase_duration(elapsed), erase_duration(planned));
        self.0.transition(&Change { time: erase(time), atomic, kind, elapsed, planned }, state);
    }

    fn member_joined(&mut self, event: MemberEvent<B>, member: &dyn AnyMember) {
        self.0.joined(event.pool, event.id, member);
    }

    fn member_left(&mut self, event: MemberEvent<B>) {
        self.0.left(event.first..event.first + event.atomics);
    }

    fn arbiter(&mut self) -> Option<&mut dyn Arbiter> {
        self.0.arbiter()
    }
}

pub struct Sent<'a, T>(pub &'a T);

impl<T: Message> Display for Sent<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.show(f)
    }
}

impl<T: Message> Payload for Sent<'_, T> {
    fn as_frame(&self) -> Option<&Frame> {
        self.0.as_frame()
    }

    fn datum(&self) -> Datum {
        Datum::of(self.0)
    }
}
