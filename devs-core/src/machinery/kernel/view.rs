//! A model borrowed together with its kernel state and its place in the schedule.

use super::{Action, Destination, Kernel, Setup, Step};
use crate::{
    Model,
    machinery::{
        base::{Direction, Phase, Place},
        outline::port::Selector,
    },
};

/// Levels are inlined into one another in groups of this many. More would slow the compiler.
const INLINED_LEVELS: usize = 4;

/// One model in the tree, with all that acting on it needs.
pub struct View<'a, M: Model> {
    pub model: &'a mut M,
    pub state: &'a mut M::State,
    /// The slot of its first atomic model.
    pub first: usize,
}

impl<'a, M: Model> View<'a, M> {
    /// Whether this level is called, and not inlined into the one above.
    const STARTS_GROUP: bool = M::SHAPE.height % INLINED_LEVELS == INLINED_LEVELS - 1;

    #[inline(always)]
    pub fn new(model: &'a mut M, state: &'a mut M::State, first: usize) -> Self {
        Self { model, state, first }
    }

    #[inline(always)]
    pub fn reborrow(&mut self) -> View<'_, M> {
        View::new(self.model, self.state, self.first)
    }

    #[inline(always)]
    pub fn place(&self) -> Place {
        Place { first: self.first, height: const { M::SHAPE.height } }
    }

    #[inline(always)]
    pub fn input_lanes(&self, port: usize) -> usize {
        M::lanes(self.model, Direction::Input, port)
    }

    pub fn enter_phase<C: Setup<Base = M::Base>>(self, kernel: &mut Kernel<C>, phase: Phase) {
        if phase != Phase::Pause || M::SHAPE.has_flows {
            M::enter_phase(self, kernel, phase);
        }
    }

    /// Whether the action can ever come to this model. If not, no code is compiled for it.
    pub(crate) const fn may_take<C: Setup, A: Action>() -> bool {
        !matches!(A::STEP, Step::Settle) || M::SHAPE.may_settle(C::OBSERVED, C::BATCHES)
    }

    /// Acts on `slot`, and perhaps on slots of this model that follow it. Returns the next slot.
    #[inline(always)]
    pub fn run<C: Setup<Base = M::Base>, A: Action, D: Destination<C, M::Output>>(
        self,
        mut slot: usize,
        kernel: &mut Kernel<C>,
        destination: &mut D,
    ) -> usize {
        if const { !Self::may_take::<C, A>() } {
            unreachable!("no model here waits for the second half of a round");
        }
        if const { !Self::STARTS_GROUP } {
            return M::act::<C, A, D>(self, slot, kernel, destination);
        }
        // In a deep model, a chain of steps stays down here and does not descend again for each.
        loop {
            slot = act_out_of_line::<M, C, A, D>(
                self.model,
                self.state,
                self.first,
                slot,
                kernel,
                destination,
            );
            let stays = const { A::GOES_ON && !A::SWEEPS };
            if !stays || slot.wrapping_sub(self.first) >= M::slots(self.state) {
                return slot;
            }
        }
    }

    #[inline(always)]
    pub fn receive<C: Setup<Base = M::Base>, K: Selector>(
        self,
        kernel: &mut Kernel<C>,
        input: M::Input,
    ) {
        kernel.announce(self.place(), Direction::Input, &input);
        if const { Self::STARTS_GROUP } {
            receive_out_of_line::<M, C, K>(self.model, self.state, self.first, kernel, input);
        } else {
            receive_maybe_inline::<M, C, K>(self.model, self.state, self.first, kernel, input);
        }
    }
}

// The functions below may be real calls. A `View` would be passed to them in memory, so they take
// its three fields, which fit in registers.

#[inline(never)]
fn act_out_of_line<M: Model, C: Setup<Base = M::Base>, A: Action, D: Destination<C, M::Output>>(
    model: &mut M,
    state: &mut M::State,
    first: usize,
    slot: usize,
    kernel: &mut Kernel<C>,
    destination: &mut D,
) -> usize {
    M::act::<C, A, D>(View::new(model, state, first), slot, kernel, destination)
}

/// A model may have many senders, so here the optimizer decides whether to inline.
#[inline]
fn receive_maybe_inline<M: Model, C: Setup<Base = M::Base>, K: Selector>(
    model: &mut M,
    state: &mut M::State,
    first: usize,
    kernel: &mut Kernel<C>,
    input: M::Input,
) {
    M::receive::<C, K>(View::new(model, state, first), kernel, input);
}

#[inline(never)]
fn receive_out_of_line<M: Model, C: Setup<Base = M::Base>, K: Selector>(
    model: &mut M,
    state: &mut M::State,
    first: usize,
    kernel: &mut Kernel<C>,
    input: M::Input,
) {
    M::receive::<C, K>(View::new(model, state, first), kernel, input);
}
