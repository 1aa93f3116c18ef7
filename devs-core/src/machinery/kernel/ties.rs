//! Letting an observer's arbiter decide ties. Without an observer, each of these compiles to nothing.

use super::{Kernel, Setup};
use crate::{
    observe::{Arbiter, NextDue, Observer},
    time::Ticks,
};

impl<C: Setup> Kernel<C> {
    #[inline(always)]
    pub(super) fn arbiter(&mut self) -> Option<&mut dyn Arbiter> {
        if C::OBSERVED { self.observer.arbiter() } else { None }
    }

    /// Gives `choose` the arbiter, the time and the slots that are due, if there is an arbiter.
    /// Returns the slot that it picks for this Classic step.
    #[inline(always)]
    pub(crate) fn choose_in_tie(
        &mut self,
        choose: impl FnOnce(&mut dyn Arbiter, u128, NextDue<'_>) -> usize,
    ) -> Option<usize> {
        if const { !C::OBSERVED } {
            return None;
        }
        let Self { observer, schedule, now, .. } = self;
        let next_due = &mut |start| schedule.next_due_from(start, *now);
        Some(choose(observer.arbiter()?, now.to_u128(), next_due))
    }

    /// Has the arbiter reorder the bag of `slot`.
    #[inline(always)]
    pub(crate) fn arrange_bag<T>(&mut self, slot: usize, takes_bag: bool, bag: &mut [T]) {
        let atomic = self.number(slot);
        if bag.len() > 1
            && let Some(arbiter) = self.arbiter()
        {
            arbiter.arrange(atomic, takes_bag, &mut |one, other| bag.swap(one, other));
        }
    }
}
