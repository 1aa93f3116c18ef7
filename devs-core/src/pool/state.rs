//! What the kernel keeps beside a pool, and how a pool receives its own messages.

use alloc::vec::Vec;

use super::{Member, PoolInput, work::Affairs};
use crate::{
    Model,
    machinery::{
        kernel::{Kernel, Setup, Timetable},
        outline::port::{Port, Ports},
    },
    random::Stream,
};

/// The messages that a pool has sent to itself, each with the atomic model that it came from.
pub(super) type Returns<I> = Vec<(Option<usize>, I)>;

/// What the kernel keeps beside a pool.
pub struct PoolState<M: Member> {
    pub(super) timetable: Timetable<M::Base>,
    pub(super) affairs: Affairs<M>,
    pub(super) returns: Returns<PoolInput<M>>,
}

impl<M: Member> PoolState<M> {
    pub(super) fn new(stream: &Stream) -> Self {
        Self { timetable: Timetable::default(), affairs: Affairs::new(stream), returns: Vec::new() }
    }
}

impl<M: Member> Clone for PoolState<M> {
    fn clone(&self) -> Self {
        let (timetable, affairs) = (self.timetable.clone(), self.affairs.clone());
        Self { timetable, affairs, returns: Vec::new() }
    }
}

/// A pool as the receiver of its own messages, which wait until their sender has finished.
pub struct Loopback<'a, P: Model>(pub(super) &'a mut Returns<P::Input>);

impl<P: Model> Loopback<'_, P> {
    /// Takes a payload for the port `K`.
    #[inline(always)]
    pub fn push<C: Setup, K>(
        &mut self,
        kernel: &Kernel<C>,
        lane: usize,
        payload: <P::Input as Port<K>>::Payload,
    ) where
        P::Input: Port<K>,
    {
        self.0.push((kernel.sender, Port::wrap(lane, payload)));
    }

    /// The length of a port array.
    #[must_use]
    pub fn input_lanes(&self, port: usize) -> usize {
        P::Input::PORTS[port].size.least()
    }
}
