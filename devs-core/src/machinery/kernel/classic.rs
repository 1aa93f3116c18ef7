//! Classic DEVS: one atomic model fires at a time.

use core::ops::Range;

use super::{Destination, Kernel, NO_SLOT, Setup, TicksOf, View, action::Fire};
use crate::Model;

impl<C: Setup> Kernel<C> {
    /// Delivers one input from outside.
    pub(crate) fn deliver<M: Model<Base = C::Base>>(&mut self, top: View<'_, M>, input: M::Input) {
        self.report_step();
        self.receive_input(top, input);
    }

    /// Takes the step that is due now. With a `horizon`, goes on while steps come before it.
    pub(crate) fn run_classic<M: Model<Base = C::Base>>(
        &mut self,
        top: View<'_, M>,
        horizon: Option<TicksOf<C>>,
        destination: &mut impl Destination<C, M::Output>,
    ) {
        let mut is_watched = false;
        let first = if self.schedule.has_due_now() {
            if !self.check_budget() {
                return;
            }
            self.budget.spend(1);
            is_watched = self.budget.is_low();
            if is_watched {
                self.before_watched_step();
            }
            self.schedule.first_due(self.now)
        } else {
            self.budget.refill_for_tie();
            self.schedule.tree.earliest().1
        };
        let chosen = self.choose_in_tie(|arbiter, now, next_due| arbiter.choose(now, 0, next_due));
        self.run_on_until(horizon.filter(|_| !is_watched && chosen.is_none()));
        event_loop(top.model, top.state, chosen.unwrap_or(first), self, destination);
        if is_watched {
            self.after_watched_step();
        }
    }

    /// The next slot in a chain of zero delays, or `NO_SLOT` to return to the event loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_in_chain(&mut self) -> usize {
        if self.schedule.has_due_now() && self.budget.try_extend_chain() {
            self.schedule.first_due(self.now)
        } else {
            NO_SLOT
        }
    }
}

/// Takes steps, starting with that of `slot`, until the kernel has to pause.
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
            let (time, first) = kernel.schedule.tree.earliest();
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
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn first_by_rule<C: Setup, const N: usize>(
    kernel: &mut Kernel<C>,
    imminent: usize,
    members: [Range<usize>; N],
) -> Option<usize> {
    // An arbiter has applied the rules already.
    if kernel.arbiter().is_some() {
        return None;
    }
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
