//! The last step of a route: into a component, or out of the coupled model.

use alloc::vec::Vec;

use crate::{
    Model,
    machinery::{
        base::{Direction, Place},
        kernel::{Destination, Kernel, Setup, View},
        outline::port::{AnyPort, Port, PortValue, Ports, Selector},
    },
};

/// The models of one component, as receivers. A single model is element 0.
#[expect(clippy::len_without_is_empty, reason = "only generated loops call it")]
pub trait Peers<M: Model> {
    fn len(&self) -> usize;
    fn at(&mut self, element: usize) -> View<'_, M>;
}

impl<M: Model> Peers<M> for View<'_, M> {
    #[inline(always)]
    fn len(&self) -> usize {
        1
    }

    #[inline(always)]
    fn at(&mut self, _: usize) -> View<'_, M> {
        self.reborrow()
    }
}

/// Hands a payload to the port `K` of a model.
#[inline(always)]
pub fn deliver<C: Setup, M: Model<Base = C::Base, Input: Port<K>>, K: Selector>(
    kernel: &mut Kernel<C>,
    receiver: View<'_, M>,
    lane: usize,
    payload: <M::Input as Port<K>>::Payload,
) {
    receiver.receive::<C, K>(kernel, Port::wrap(lane, payload));
}

/// A coupled model's own output ports.
pub struct Exit<'a, D> {
    pub place: Place,
    pub destination: &'a mut D,
}

/// Sends a payload out through the port `K` of a coupled model.
#[inline(always)]
pub fn leave<C: Setup, T: Ports + Port<K>, K: Selector, D: Destination<C, T>>(
    kernel: &mut Kernel<C>,
    exit: &mut Exit<'_, D>,
    lane: usize,
    payload: T::Payload,
) {
    let output = T::wrap(lane, payload);
    kernel.announce(exit.place, Direction::Output, &output);
    exit.destination.send::<K>(kernel, output);
}

/// Puts one message's deliveries to a component in order, where the macro could not: by element,
/// then input port, then lane.
pub struct Sorter<M: Model>(Vec<(usize, usize, M::Input)>);

impl<M: Model> Sorter<M> {
    #[inline]
    pub fn push<K>(&mut self, element: usize, lane: usize, payload: <M::Input as Port<K>>::Payload)
    where
        M::Input: Port<K>,
    {
        self.0.push((element, self.0.len(), Port::wrap(lane, payload)));
    }

    #[inline]
    pub fn deliver<C: Setup<Base = M::Base>>(
        &mut self,
        kernel: &mut Kernel<C>,
        receivers: &mut impl Peers<M>,
    ) {
        // A stable sort could allocate, so the order of arrival is in the key.
        self.0.sort_unstable_by_key(|(element, arrival, input)| {
            (*element, input.port(), input.lane(), *arrival)
        });
        for (element, _, input) in self.0.drain(..) {
            receivers.at(element).receive::<C, AnyPort>(kernel, input);
        }
    }
}

impl<M: Model> Default for Sorter<M> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

/// A sorter is empty between messages, so there is nothing to copy.
impl<M: Model> Clone for Sorter<M> {
    fn clone(&self) -> Self {
        Self::default()
    }
}

/// `Into`, with an error in a modeller's words.
#[diagnostic::on_unimplemented(
    message = "this coupling carries `{Self}` to a port that takes `{T}`",
    label = "`{Self}` does not convert to `{T}`",
    note = "give both ports one type, or convert on the coupling with `via <function>`; a payload converts by itself only through `Into`"
)]
pub trait ConvertsTo<T> {
    fn convert(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<T, U: Into<T>> ConvertsTo<T> for U {
    #[inline(always)]
    fn convert(self) -> T {
        self.into()
    }
}
