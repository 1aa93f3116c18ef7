//! Watching a run: every step, message and transition.
//!
//! An [`Observer`] is a type parameter of the simulation, so a run without one holds no trace
//! code. Events carry numbers; [`Paths`](crate::description::Paths) turns them into names.

mod arbiter;
mod space;

use alloc::boxed::Box;
use core::fmt;

pub(crate) use self::arbiter::NextDue;
pub use self::space::{AnySpace, Palette};
#[doc(hidden)]
pub use self::{
    arbiter::Arbiter,
    space::{Swatch, fields_of},
};
pub use crate::machinery::base::Direction;
use crate::{
    context::Id,
    machinery::base::{Place, Sealed},
    message::Message,
    time::{DenseTimeIn, DurationIn, Nanos, TimeBase, TimeIn},
};

/// Learns what happens in a run. Give one to [`Builder::observer`](crate::Builder::observer).
///
/// A Classic step reports the sender's transition, then its messages, with each receiver's
/// transition straight after the message at its input. A Parallel round reports all its messages,
/// then its transitions in the order of the atomic models.
#[expect(unused_variables, reason = "the names document the provided methods")]
pub trait Observer<B: TimeBase = Nanos> {
    #[doc(hidden)]
    const ACTIVE: bool = true;

    /// The delivery of an input, a Classic step or a Parallel round begins.
    fn step(&mut self, instant: DenseTimeIn<B>) {}

    /// A message crosses a port: its sender's, a coupled model's or a receiver's.
    fn message<T: Message>(&mut self, event: MessageEvent<B>, value: &T) {}

    /// An atomic model has started or made a transition, and is now in `state`.
    fn transition(&mut self, event: TransitionEvent<B>, state: &dyn State) {}

    /// Who decides ties in place of declaration order. The answer must not change during a run.
    #[doc(hidden)]
    #[inline]
    fn arbiter(&mut self) -> Option<&mut dyn Arbiter> {
        None
    }

    /// A member has joined a [pool](crate::pool), and is about to start.
    fn member_joined(&mut self, event: MemberEvent<B>, member: &dyn AnyMember) {}

    /// A member has left its pool. No later event has its numbers.
    fn member_left(&mut self, event: MemberEvent<B>) {}
}

/// The arrival or the departure of a member of a pool.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct MemberEvent<B: TimeBase = Nanos> {
    /// When it happened.
    pub time: TimeIn<B>,
    /// The number of the pool, which counts as an atomic model.
    pub pool: usize,
    /// The member, whose path is its pool's followed by `[id]`.
    pub id: Id,
    /// The number of its first atomic model. Such numbers lie beyond those that
    /// [`Paths`](crate::description::Paths) knows, and are never used again.
    pub first: usize,
    /// How many atomic models it has.
    pub atomics: usize,
}

/// A member of any pool. Only this crate implements it.
pub trait AnyMember: Sealed {
    /// Lists the member and all the models in it. Each has its place, its path from the member, and
    /// the numbers of the components that lead there.
    fn each_model(&self, each: &mut dyn FnMut(Place, &str, &[usize]));
}

/// A message at one port.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct MessageEvent<B: TimeBase = Nanos> {
    /// When it is there.
    pub time: TimeIn<B>,
    /// The number of the atomic model that sent it, or `None` if it came from outside.
    pub sender: Option<usize>,
    /// The model that has the port.
    pub place: Place,
    /// Whether the port is an input or an output.
    pub direction: Direction,
    /// The number of the port among those of its direction.
    pub port: usize,
    /// The index within a port array.
    pub lane: Option<usize>,
}

/// One transition of an atomic model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct TransitionEvent<B: TimeBase = Nanos> {
    /// When it happened.
    pub time: TimeIn<B>,
    /// The number of the atomic model, counting depth first from 0.
    pub atomic: usize,
    /// What caused it.
    pub kind: Transition,
    /// The time since the model's previous transition.
    pub elapsed: DurationIn<B>,
    /// The time until its next planned event.
    pub planned: DurationIn<B>,
}

/// The cause of a transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Transition {
    /// The simulation was built.
    Initial,
    /// The model was due.
    Internal,
    /// It had input.
    External,
    /// It was due and had input.
    Confluent,
}

/// The state variables of an atomic model. Only this crate implements it.
pub trait State: Sealed {
    /// Writes one variable, numbered as in the model's description: as a [`Message`] if it is
    /// one, else by `Debug`, else as an opaque value.
    ///
    /// # Errors
    /// Those of the formatter.
    fn show(&self, variable: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result;

    /// Its cells, if the model is a [cell space](crate::cells).
    fn space(&self) -> Option<&dyn AnySpace>;

    /// The course of a field, if it is one number of a continuous model that has a derivative.
    #[doc(hidden)]
    fn course(&self, _field: &str) -> Option<Course> {
        None
    }
}

/// A variable's value at any time in ticks, from one transition of its model until the next.
#[doc(hidden)]
pub type Course = Box<dyn Fn(u128) -> f64>;

impl<B: TimeBase> Observer<B> for () {
    const ACTIVE: bool = false;
}

impl<B: TimeBase, O: Observer<B>> Observer<B> for &mut O {
    const ACTIVE: bool = O::ACTIVE;

    fn step(&mut self, instant: DenseTimeIn<B>) {
        O::step(self, instant);
    }

    fn message<T: Message>(&mut self, event: MessageEvent<B>, value: &T) {
        O::message(self, event, value);
    }

    fn transition(&mut self, event: TransitionEvent<B>, state: &dyn State) {
        O::transition(self, event, state);
    }

    fn arbiter(&mut self) -> Option<&mut dyn Arbiter> {
        O::arbiter(self)
    }

    fn member_joined(&mut self, event: MemberEvent<B>, member: &dyn AnyMember) {
        O::member_joined(self, event, member);
    }

    fn member_left(&mut self, event: MemberEvent<B>) {
        O::member_left(self, event);
    }
}

impl<B: TimeBase, O: Observer<B>, P: Observer<B>> Observer<B> for (O, P) {
    const ACTIVE: bool = O::ACTIVE || P::ACTIVE;

    fn step(&mut self, instant: DenseTimeIn<B>) {
        self.0.step(instant);
        self.1.step(instant);
    }

    fn message<T: Message>(&mut self, event: MessageEvent<B>, value: &T) {
        self.0.message(event, value);
        self.1.message(event, value);
    }

    fn transition(&mut self, event: TransitionEvent<B>, state: &dyn State) {
        self.0.transition(event, state);
        self.1.transition(event, state);
    }

    fn arbiter(&mut self) -> Option<&mut dyn Arbiter> {
        self.0.arbiter().or(self.1.arbiter())
    }

    fn member_joined(&mut self, event: MemberEvent<B>, member: &dyn AnyMember) {
        self.0.member_joined(event, member);
        self.1.member_joined(event, member);
    }

    fn member_left(&mut self, event: MemberEvent<B>) {
        self.0.member_left(event);
        self.1.member_left(event);
    }
}
