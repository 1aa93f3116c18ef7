//! The messages that an atomic model has waiting. The storage is kept from round to round.

use alloc::{boxed::Box, vec::Vec};

use super::{Behavior, Inbox, NextEvent};
use crate::time::TimeBase;

pub(super) struct Bag<M: Behavior> {
    /// Inputs for `#[on]` handlers, in order of arrival.
    pub arrivals: Vec<M::Input>,
    /// Inputs for a model that takes them all at once.
    pub inbox: M::Inbox,
    /// Outputs that leave later than they were sent.
    pub held: Vec<M::Output>,
    /// If the model was due in this round, its elapsed time then.
    pub fired: Option<<M::Base as TimeBase>::Ticks>,
    /// The instant that an update-style model asked for, or the plan that a handler returned.
    pub next: NextEvent<M::Base>,
}

/// A bag that is allocated when it is first needed.
pub(super) type LazyBag<M> = Option<Box<Bag<M>>>;

impl<M: Behavior> Bag<M> {
    #[inline(always)]
    pub fn get_or_allocate(lazy_bag: &mut LazyBag<M>) -> &mut Self {
        lazy_bag.get_or_insert_with(Self::allocate)
    }

    #[cold]
    fn allocate() -> Box<Self> {
        Box::new(Self {
            arrivals: Vec::new(),
            inbox: M::Inbox::default(),
            held: Vec::new(),
            fired: None,
            next: NextEvent::NEVER,
        })
    }

    #[inline(always)]
    pub fn put(&mut self, input: M::Input) {
        if M::FLAGS.takes_bag {
            self.inbox.put(input);
        } else {
            self.arrivals.push(input);
        }
    }

    /// Moves the arrivals into the inbox.
    #[inline]
    pub fn sort_by_port(&mut self) {
        for input in self.arrivals.drain(..) {
            self.inbox.put(input);
        }
    }

    #[inline(always)]
    pub fn has_input(&self) -> bool {
        if M::FLAGS.takes_bag { !self.inbox.is_empty() } else { !self.arrivals.is_empty() }
    }
}

/// A simulation is cloned between steps, when no input is waiting, so the inputs are not copied.
impl<M: Behavior> Clone for Bag<M> {
    fn clone(&self) -> Self {
        Self { held: self.held.clone(), next: self.next, ..*Self::allocate() }
    }
}
