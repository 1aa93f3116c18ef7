//! From `out.port(message)` to the destination that the parent gave.

use alloc::vec::Vec;

use super::Interface;
use crate::machinery::{
    base::{Direction, Place},
    kernel::{Destination, Kernel, Setup},
    outline::port::{AnyPort, PortValue, Ports, Selector},
};

/// The one type that implements each model's `XOutbox`.
pub struct Outbox<E>(pub E);

/// What an [`Outbox`] does with a message.
pub trait Emit<T> {
    fn emit<K: Selector>(&mut self, message: T);
}

/// Passes the messages of the atomic model in `slot` to a destination.
pub(super) struct Outlet<'a, M: Interface, C: Setup, D> {
    pub kernel: &'a mut Kernel<C>,
    pub destination: &'a mut D,
    pub slot: usize,
    pub lanes: M::Lanes,
}

impl<M: Interface, C: Setup, D: Destination<C, M::Output>> Emit<M::Output> for Outlet<'_, M, C, D> {
    #[inline(always)]
    fn emit<K: Selector>(&mut self, message: M::Output) {
        if let Some(lane) = message.lane() {
            let len = self.lanes.as_ref()[message.port()];
            if lane >= len {
                no_such_lane(M::Output::PORTS[message.port()].name, lane, len);
            }
        }
        self.destination.send::<K>(self.kernel, message);
        self.kernel.current = self.slot;
    }
}

#[cold]
fn no_such_lane(port: &str, lane: usize, len: usize) -> ! {
    panic!("it sent to `{port}[{lane}]`, which is out of range: the length of `{port}` is {len}")
}

/// Tells the observer of each message that the atomic model in `slot` sends, and passes it on.
pub(super) struct Departure<'a, D> {
    pub slot: usize,
    pub destination: &'a mut D,
}

impl<C: Setup, T: Ports, D: Destination<C, T>> Destination<C, T> for Departure<'_, D> {
    #[inline(always)]
    fn send<K: Selector>(&mut self, kernel: &mut Kernel<C>, message: T) {
        if C::OBSERVED {
            kernel.sender = Some(kernel.number(self.slot));
        }
        kernel.announce(Place::atomic(self.slot), Direction::Output, &message);
        self.destination.send::<K>(kernel, message);
    }
}

impl<D> Departure<'_, D> {
    pub fn release<C: Setup, T: Ports>(&mut self, kernel: &mut Kernel<C>, held: &mut Vec<T>)
    where
        D: Destination<C, T>,
    {
        for message in held.drain(..) {
            kernel.current = self.slot;
            self.send::<AnyPort>(kernel, message);
        }
        kernel.current = self.slot;
    }
}

/// Holds messages until [`Departure::release`].
impl<C: Setup, T> Destination<C, T> for Vec<T> {
    #[inline]
    fn send<K: Selector>(&mut self, _: &mut Kernel<C>, message: T) {
        self.push(message);
    }
}
