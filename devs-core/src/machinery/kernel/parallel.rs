//! Parallel DEVS, on plain or super-dense time: all imminent models fire in one round.

use super::{
    Destination, Kernel, NO_SLOT, Nowhere, Setup, View,
    action::{Send, Settle},
};
use crate::{
    Model,
    machinery::{base::panic_of, outline::port::AnyPort},
};

impl<C: Setup> Kernel<C> {
    /// Runs the next round at the current time.
    ///
    /// `input_round` is the earliest round that an input from outside waits for, and `inputs`
    /// gives those of a round one by one. In an observed run, `late` gives more of them once every
    /// output is known.
    #[inline]
    pub(crate) fn run_round<M: Model<Base = C::Base>, D: Destination<C, M::Output>>(
        &mut self,
        mut top: View<'_, M>,
        input_round: Option<u64>,
        mut inputs: impl FnMut(u64) -> Option<M::Input>,
        late: &mut dyn FnMut() -> Option<M::Input>,
        destination: &mut D,
    ) {
        let follows_at_once = self.schedule.has_due_now() || (C::DENSE && self.round() > 0);
        if follows_at_once && !self.check_budget() {
            return;
        }
        let delayed = self.gather_imminent(input_round);
        if follows_at_once && self.budget.is_low() {
            self.before_watched_round();
        }
        let events_before = self.events;
        self.report_step();

        self.sender = None;
        while let Some(input) = inputs(self.round()) {
            self.budget.allow_for_input();
            top.reborrow().receive::<C, AnyPort>(self, input);
        }
        let first = self.imminent.first();
        let mut panic = None;
        if first != NO_SLOT {
            if C::OBSERVED {
                let mut send = || {
                    top.reborrow().run::<C, Send<false>, D>(first, self, destination);
                };
                panic = panic_of(&mut send).map(|panic| self.defer(panic));
            } else {
                top.reborrow().run::<C, Send<false>, D>(first, self, destination);
            }
        }
        while C::OBSERVED
            && panic.is_none()
            && let Some(input) = late()
        {
            self.sender = None;
            self.budget.allow_for_input();
            top.reborrow().receive::<C, AnyPort>(self, input);
        }
        if C::SETTLES && self.unsettled.first() != NO_SLOT {
            top.run::<C, Settle, _>(self.unsettled.first(), self, &mut Nowhere);
        }
        if let Some(panic) = panic {
            self.resume(panic);
        }

        self.schedule.repair();
        if C::DENSE {
            self.rounds.drop_outdated();
        }
        if follows_at_once && let Some(delayed) = delayed {
            self.budget.spend((self.events - events_before).saturating_sub(delayed).max(1));
        }
    }

    /// Fills `imminent`. On super-dense time, returns what `Rounds::begin_round` does.
    #[inline]
    fn gather_imminent(&mut self, input_round: Option<u64>) -> Option<u64> {
        self.schedule.take_due(self.now, &mut self.imminent);
        if C::DENSE { self.rounds.begin_round(&mut self.imminent, input_round) } else { Some(0) }
    }

    /// Brings the schedule up to date after models have planned outside a round, as at the start.
    pub(crate) fn finish_planning(&mut self) {
        self.schedule.repair();
    }

    /// Whether `slot` is due in this round and has not fired yet.
    #[inline(always)]
    pub(crate) fn is_imminent(&self, slot: usize) -> bool {
        self.imminent.contains(slot)
    }

    /// Removes the first imminent slot, and returns the one after it.
    #[inline(always)]
    pub(crate) fn pop_imminent(&mut self) -> usize {
        self.imminent.remove_first();
        self.imminent.first()
    }

    /// Removes the imminent slots before `end`, 64 at a time, and calls `fire` on each.
    /// Returns the first one that is left.
    #[inline(always)]
    pub(crate) fn sweep_imminent(
        &mut self,
        end: usize,
        mut fire: impl FnMut(usize, &mut Self),
    ) -> usize {
        while self.imminent.first() < end {
            let (start, mut bits) = self.imminent.take_first_word(end);
            while bits != 0 {
                fire(start + bits.trailing_zeros() as usize, self);
                bits &= bits - 1;
            }
        }
        self.imminent.first()
    }

    /// Has `slot` visited again in the second half of this round.
    #[inline(always)]
    pub(crate) fn unsettle(&mut self, slot: usize) {
        self.unsettled.insert(slot);
    }

    /// Removes the first unsettled slot, and returns the one after it.
    #[inline(always)]
    pub(crate) fn pop_unsettled(&mut self) -> usize {
        self.unsettled.remove_first();
        self.unsettled.first()
    }
}
