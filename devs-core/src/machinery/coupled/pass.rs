//! A descent's way through an array or `Vec`.

use core::marker::PhantomData;

use super::{Others, Row, RowState, row::Held};
use crate::{
    Model,
    machinery::{
        kernel::{Action, Destination, Kernel, NO_SLOT, Setup, Step, View},
        outline::port::{AnyPort, Selector},
    },
};

/// An element that is to act. The generated code of its parent supplies the destination.
pub struct Sender<'a, M: Model, C, A, const FEEDS_ITSELF: bool> {
    model: View<'a, M>,
    slot: usize,
    /// If it has fired already, a message that it sent and that is now to be delivered.
    held: Option<M::Output>,
    types: PhantomData<(C, A)>,
}

impl<'a, M: Model, C: Setup<Base = M::Base>, A: Action, const FEEDS_ITSELF: bool>
    Sender<'a, M, C, A, FEEDS_ITSELF>
{
    /// Whether the elements are atomic and fire in a Parallel round without an observer.
    const MAY_SWEEP: bool = matches!(A::STEP, Step::Send) && M::SHAPE.height == 0 && !C::OBSERVED;
    const SETTLES: bool = matches!(A::STEP, Step::Settle) && M::SHAPE.height == 0;
    /// Whether they are always removed from their set 64 at a time. That pays where turns are
    /// short: for models with no timer, and in the second half of a round.
    const IN_BULK: bool = (Self::MAY_SWEEP && M::SHAPE.timers == 0) || Self::SETTLES;
    /// Whether several that are due all fire before any message is delivered. No message between
    /// them then finds a receiver that has yet to fire, so none waits in a bag.
    const AHEAD: bool = Self::MAY_SWEEP && FEEDS_ITSELF;

    #[inline(always)]
    fn new(model: View<'a, M>, slot: usize, held: Option<M::Output>) -> Self {
        Self { model, slot, held, types: PhantomData }
    }

    /// Returns the next slot. That means nothing under `IN_BULK`, where the row finds it itself.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run(
        self,
        kernel: &mut Kernel<C>,
        destination: &mut impl Destination<C, M::Output>,
    ) -> usize {
        if const { Self::AHEAD }
            && let Some(message) = self.held
        {
            kernel.current = self.slot;
            destination.send::<AnyPort>(kernel, message);
            NO_SLOT
        } else if const { !Self::IN_BULK } {
            self.model.run::<C, A, _>(self.slot, kernel, destination)
        } else if const { !Self::AHEAD } {
            self.model.run::<C, A::InBulk, _>(self.slot, kernel, destination)
        } else {
            unreachable!("such a row only delivers what it has held")
        }
    }
}

impl<M: Model> RowState<M> {
    /// Acts on `slot` and, in a Parallel round, on the slots of this row that follow it. `turn`
    /// gets each sender with its index and the other elements. Returns the next slot.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run<C: Setup<Base = M::Base>, A: Action, const FEEDS_ITSELF: bool>(
        &mut self,
        models: &mut [M],
        first: usize,
        mut slot: usize,
        kernel: &mut Kernel<C>,
        mut turn: impl FnMut(
            Sender<'_, M, C, A, FEEDS_ITSELF>,
            usize,
            Others<'_, M>,
            &mut Kernel<C>,
        ) -> usize,
    ) -> usize {
        if const { !View::<M>::may_take::<C, A>() } {
            unreachable!("no model here waits for the second half of a round");
        }
        let (mut row, held) = Row::with_held(models, self, first);
        let end = row.end();
        if const { Sender::<M, C, A, FEEDS_ITSELF>::AHEAD }
            && (Sender::<M, C, A, FEEDS_ITSELF>::IN_BULK || kernel.has_several_imminent())
        {
            let (models, states) = row.elements();
            fire_ahead::<M, C, A>(models, states, first, held, kernel);
            for (element, message) in held.drain(..) {
                let (_, model, others) = row.split(first + element);
                turn(Sender::new(model, first + element, Some(message)), element, others, kernel);
            }
            kernel.next_to_send()
        } else if const { Sender::<M, C, A, FEEDS_ITSELF>::IN_BULK } {
            kernel.sweep::<A>(
                end,
                #[inline(always)]
                |slot, kernel| {
                    let (element, model, others) = row.split(slot);
                    turn(Sender::new(model, slot, None), element, others, kernel);
                },
            );
            if Sender::<M, C, A, FEEDS_ITSELF>::SETTLES {
                kernel.next_to_settle()
            } else {
                kernel.next_to_send()
            }
        } else {
            loop {
                let (element, model, others) = row.split(slot);
                slot = turn(Sender::new(model, slot, None), element, others, kernel);
                if !A::SWEEPS || !(first..end).contains(&slot) {
                    return slot;
                }
            }
        }
    }
}

/// Fires the imminent atomic models of a row, and holds what they send. This needs no route, so
/// all rows of one type share it.
#[inline(never)]
fn fire_ahead<M: Model, C: Setup<Base = M::Base>, A: Action>(
    models: &mut [M],
    states: &mut [M::State],
    first: usize,
    held: &mut Held<M>,
    kernel: &mut Kernel<C>,
) {
    let states = &mut states[..models.len()];
    kernel.sweep::<A>(
        first + models.len(),
        #[inline(always)]
        |slot, kernel| {
            let element = slot - first;
            let model = View::new(&mut models[element], &mut states[element], slot);
            model.run::<C, A::InBulk, _>(slot, kernel, &mut Holder::<M> { element, held });
        },
    );
}

/// Keeps one element's messages for later in the round.
struct Holder<'a, M: Model> {
    element: usize,
    held: &'a mut Held<M>,
}

impl<C: Setup, M: Model> Destination<C, M::Output> for Holder<'_, M> {
    #[inline(always)]
    fn send<K: Selector>(&mut self, _: &mut Kernel<C>, message: M::Output) {
        self.held.push((self.element, message));
    }
}
