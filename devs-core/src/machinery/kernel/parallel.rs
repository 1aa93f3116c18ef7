//! Parallel DEVS, on plain or super-dense time: all imminent models fire in one round.
//!
//! In a stochastic model nearly every round has one imminent model. So the first round of a time
//! begins as a Classic step does, with the first slot of the schedule. Only when that has fired
//! does the kernel look for others. A round with several changes the schedule in one batch.

use super::{
    Destination, Kernel, Known, NO_SLOT, Nowhere, Setup, TicksOf, View,
    action::{Action, Send, Settle, Step},
};
use crate::{Model, machinery::base::panic_of};

impl<C: Setup> Kernel<C> {
    /// Whether one round may lead to the next without a return to the run loop.
    const CHAINS_ROUNDS: bool = !C::OBSERVED && !C::DENSE;

    /// Runs the next round at the current time. With a `horizon`, goes on while rounds come
    /// before it.
    ///
    /// `input_round` is the earliest round that an input from outside waits for, and `inputs`
    /// gives those of a round one by one. In an observed run, `late` gives more of them once every
    /// output is known.
    #[inline]
    pub(crate) fn run_parallel<M: Model<Base = C::Base>>(
        &mut self,
        mut top: View<'_, M>,
        horizon: Option<TicksOf<C>>,
        input_round: Option<u64>,
        mut inputs: impl FnMut(u64) -> Option<M::Input>,
        late: &mut dyn FnMut() -> Option<M::Input>,
        destination: &mut impl Destination<C, M::Output>,
    ) {
        let follows_at_once = self.schedule.has_due_now() || (C::DENSE && self.round() > 0);
        if follows_at_once && !self.check_budget() {
            return;
        }
        let delayed = self.gather_imminent(input_round);
        if follows_at_once && self.budget.is_low() {
            self.before_watched_round();
        }
        if follows_at_once && let Some(delayed) = delayed {
            self.budget.charge_from(self.events + delayed);
        }
        self.run_on_until(horizon);
        self.report_step();

        while let Some(input) = inputs(self.round()) {
            self.receive_input(top.reborrow(), input);
        }
        if Self::CHAINS_ROUNDS {
            event_loop(top.model, top.state, self, destination);
        } else {
            self.finish_round(top, late, destination);
        }
        self.budget.pay_for_round(self.events);
    }

    /// Runs a round whose imminent slots are all known, and no round after it.
    fn finish_round<M: Model<Base = C::Base>, D: Destination<C, M::Output>>(
        &mut self,
        mut top: View<'_, M>,
        late: &mut dyn FnMut() -> Option<M::Input>,
        destination: &mut D,
    ) {
        let mut send = || {
            if !self.imminent.is_empty() {
                top.reborrow().run::<C, Send<false>, D>(self.imminent.first(), self, destination);
            }
        };
        let panic = if C::OBSERVED {
            panic_of(&mut send).map(|panic| self.defer(panic))
        } else {
            send();
            None
        };
        while C::OBSERVED
            && panic.is_none()
            && let Some(input) = late()
        {
            self.receive_input(top.reborrow(), input);
        }
        self.settle(top);
        if let Some(panic) = panic {
            self.resume(panic);
        }
        if C::DENSE {
            self.rounds.drop_outdated();
        }
    }

    /// The second half of a round.
    #[inline(always)]
    fn settle<M: Model<Base = C::Base>>(&mut self, top: View<'_, M>) {
        if C::SETTLES && !self.unsettled.is_empty() {
            top.run::<C, Settle<false>, _>(self.unsettled.first(), self, &mut Nowhere);
        }
        self.schedule.tree.end_batch();
    }

    /// Fills `imminent`. On super-dense time, returns what `Rounds::begin_round` does.
    #[inline]
    fn gather_imminent(&mut self, input_round: Option<u64>) -> Option<u64> {
        if self.schedule.has_due_now() {
            self.take_due_now();
        } else if !Self::CHAINS_ROUNDS {
            self.take_ties();
        } else if let Some(first) = self.schedule.tree.first_at(self.now) {
            self.imminent.begin_with(first);
        }
        if !C::DENSE {
            return Some(0);
        }
        let delayed = self.rounds.begin_round(&mut self.imminent, input_round);
        self.batch_if_crowded();
        delayed
    }

    /// Whether the tree has slots that belong to this round.
    #[inline(always)]
    fn has_ties(&self) -> bool {
        !self.is_crowded() && self.schedule.tree.first_at(self.now).is_some()
    }

    /// Moves those slots to `imminent`, and returns whether there were any.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_ties(&mut self) -> bool {
        let has_ties = self.has_ties();
        if has_ties {
            self.schedule.tree.take_due(self.now, &mut self.imminent);
        }
        has_ties
    }

    /// Begins a round of the slots whose time advance is zero.
    #[inline(always)]
    fn take_due_now(&mut self) {
        self.imminent.take_from(&mut self.schedule.due_now);
        self.batch_if_crowded();
    }

    #[inline(always)]
    fn batch_if_crowded(&mut self) {
        if self.imminent.has_several() {
            self.schedule.tree.begin_batch();
        }
    }

    /// Begins the next round and returns its first slot, or `NO_SLOT` if the kernel has to pause.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_round(&mut self) -> usize {
        if self.schedule.has_due_now() {
            return self.next_round_at_once();
        }
        let (time, first) = self.schedule.tree.earliest();
        if time >= self.horizon {
            return NO_SLOT;
        }
        self.move_to(time);
        self.budget.forgive_round();
        self.imminent.begin_with(first);
        first
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_round_at_once(&mut self) -> usize {
        if !self.budget.try_add_round(self.events) {
            return NO_SLOT;
        }
        self.take_due_now();
        self.imminent.first()
    }

    /// The slot that fires next, or `NO_SLOT` to return to the event loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_to_send(&mut self) -> usize {
        // In a small model a round begins with so little code that each sender can have a copy.
        if const { C::SMALL && Self::CHAINS_ROUNDS }
            && self.imminent.is_empty()
            && self.schedule.has_due_now()
            && !self.has_ties()
            && (!C::SETTLES || self.unsettled.is_empty())
        {
            return self.next_round_at_once();
        }
        self.imminent.first()
    }

    /// Whether several models fire in this round, so that one may get many messages.
    #[inline(always)]
    pub(crate) fn is_crowded(&self) -> bool {
        self.schedule.tree.is_batching()
    }

    #[inline(always)]
    pub(crate) fn has_several_imminent(&self) -> bool {
        self.imminent.has_several()
    }

    /// Whether `slot` is due in this round and has not fired yet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_imminent(&self, slot: usize, known: Known) -> bool {
        let may_be_tied = known.is_timed && Self::CHAINS_ROUNDS && !known.is_crowded;
        self.imminent.contains(slot) || (may_be_tied && self.schedule.tree.due(slot) == self.now)
    }

    /// Takes back the plan of a model that has fired, and will plan only in the second half.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn withdraw(&mut self, slot: usize) {
        self.schedule.cancel(slot);
    }

    /// Notes that the first imminent slot is firing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn pop_imminent(&mut self) {
        self.imminent.remove_first();
    }

    /// Removes the slots before `end` that wait for the action `A`, 64 at a time, and calls `act`
    /// on each.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn sweep<A: Action>(&mut self, end: usize, mut act: impl FnMut(usize, &mut Self)) {
        let settles = const { matches!(A::STEP, Step::Settle) };
        while let Some((start, mut bits)) =
            if settles { &mut self.unsettled } else { &mut self.imminent }.take_first_word(end)
        {
            while bits != 0 {
                act(start + bits.trailing_zeros() as usize, self);
                bits &= bits - 1;
            }
            if end - start <= u64::BITS as usize {
                return;
            }
        }
    }

    /// Has `slot` visited again in the second half of this round.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn unsettle(&mut self, slot: usize) {
        self.unsettled.insert(slot);
    }

    /// Notes that the first unsettled slot is making its transition.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn pop_unsettled(&mut self) {
        self.unsettled.remove_first();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next_to_settle(&self) -> usize {
        self.unsettled.first()
    }
}

/// Runs rounds, starting with the one that has begun, until the kernel has to pause.
#[inline(never)]
fn event_loop<M: Model, C: Setup<Base = M::Base>, D: Destination<C, M::Output>>(
    model: &mut M,
    state: &mut M::State,
    kernel: &mut Kernel<C>,
    destination: &mut D,
) {
    let mut slot = kernel.imminent.first();
    loop {
        while slot != NO_SLOT {
            slot =
                M::act::<C, Send<false>, D>(View::new(model, state, 0), slot, kernel, destination);
        }
        if kernel.take_ties() {
            slot = kernel.imminent.first();
            continue;
        }
        kernel.settle(View::new(model, state, 0));
        slot = kernel.next_round();
        if slot == NO_SLOT {
            return;
        }
    }
}
