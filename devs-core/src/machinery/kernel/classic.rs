//! Classic DEVS: one atomic model fires at a time.

use core::ops::Range;

use super::{Destination, Kernel, NO_SLOT, Setup, TicksOf, View, action::Fire};
use crate::{Model, machinery::outline::port::AnyPort, time::Ticks};

impl<C: Setup> Kernel<C> {
    /// Delivers one input from outside.
    pub(crate) fn deliver<M: Model<Base = C::Base>>(&mut self, top: View<'_, M>, input: M::Input) {
        self.fuel.allow_for_input();
        self.report_step();
        self.sender = None;
        top.receive::<C, AnyPort>(self, input);
    }

    /// Takes the step that is due now. With a `horizon`, goes on while steps come before it.
    pub(crate) fn run_classic<M: Model<Base = C::Base>>(
        &mut self,
        top: View<'_, M>,
        horizon: Option<TicksOf<C>>,
        destination: &mut impl Destination<C, M::Output>,
    ) {
        let mut watched = false;
        let first = if self.schedule.has_due_now() {
            if !self.burn(1) {
                return;
            }
            watched = self.fuel.is_low();
            self.schedule.first_due(self.now)
        } else {
            self.schedule.earliest().1
        };
        if let (Some(horizon), false) = (horizon, watched) {
            self.horizon = horizon;
            self.fuel.open();
        } else {
            self.horizon = Ticks::ZERO;
            self.fuel.shut_off();
        }
        event_loop(top.model, top.state, first, self, destination);
        if watched {
            self.fuel.suspect(self.now, self.current);
        }
    }

    /// The next slot in a chain of zero delays, or `NO_SLOT` to return to the event loop.
    #[inline(always)]
    pub(crate) fn next_in_chain(&mut self) -> usize {
        if self.schedule.has_due_now() && self.fuel.burn_freely() {
            self.schedule.first_due(self.now)
        } else {
            NO_SLOT
        }
    }
}

#[inline(never)]
fn event_loop<M: Model, C: Setup<Base = M::Base>, D: Destination<C, M::Output>>(
    model: &mut M,
    state: &mut M::State,
    mut slot: usize,
    kernel: &mut Kernel<C>,
    destination: &mut D,
) {
    loop {
        slot = M::act::<C, Fire<true>, D>(View::new(model, state, 0), slot, kernel, destination);
        if slot == NO_SLOT {
            let (time, first) = kernel.schedule.earliest();
            if time >= kernel.horizon || kernel.schedule.has_due_now() {
                return;
            }
            kernel.move_to(time);
            slot = first;
        }
    }
}

/// Applies one select rule, given each member's slots and the first imminent slot of the level.
/// If every member is imminent, returns the first imminent slot of the first.
#[inline(always)]
pub fn first_by_rule<C: Setup, const N: usize>(
    kernel: &mut Kernel<C>,
    imminent: usize,
    members: [Range<usize>; N],
) -> Option<usize> {
    let mut winner = None;
    for slots in members {
        let due = if slots.contains(&imminent) {
            imminent
        } else if slots.start < imminent {
            return None;
        } else {
            kernel.schedule.first_due_in(slots, kernel.now)?
        };
        winner = winner.or(Some(due));
    }
    winner
}
