//! A run as traces and reports see it, with the model's types erased.
//!
//! Everything that watches a run is a [`Listener`], so that a model is compiled twice at most:
//! bare, and with the one observer that feeds the listeners.

use std::fmt::Display;

use devs_core::{
    description::Place,
    message::Frame,
    observe::{Direction, State, Transition},
};

use crate::clock::Ticks;

/// Is told what happens, in the order of [`devs_core::observe::Observer`].
pub(crate) trait Listener {
    /// An input delivery, a Classic step or a Parallel round begins. The `counter` is that of
    /// super-dense time. Initial transitions come before the first step.
    fn step(&mut self, time: Ticks, counter: u64);

    /// A message crosses a port.
    fn message(&mut self, crossing: &Crossing, payload: &dyn Payload);

    /// An atomic model has made a transition, and is now in this state.
    fn transition(&mut self, change: &Change, state: &dyn State);
}

/// A message at one port on its route.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossing {
    pub(crate) time: Ticks,
    /// The number of the atomic model that sent it, or `None` for an input of the top model.
    pub(crate) sender: Option<usize>,
    pub(crate) place: Place,
    pub(crate) direction: Direction,
    pub(crate) port: usize,
    pub(crate) lane: Option<usize>,
}

/// One transition of an atomic model.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Change {
    pub(crate) time: Ticks,
    pub(crate) atomic: usize,
    pub(crate) kind: Transition,
    pub(crate) elapsed: Ticks,
    /// The new time advance.
    pub(crate) planned: Ticks,
}

/// The value of a message. Nothing is formatted until it is asked for.
pub(crate) trait Payload: Display {
    fn as_frame(&self) -> Option<&Frame>;
}
