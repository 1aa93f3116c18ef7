//! Letting an observer's arbiter decide ties. Without an observer, each of these compiles to nothing.

use super::{Kernel, Setup};
use crate::{
    observe::{Arbiter, Observer},
    time::Ticks,
};

impl<C: Setup> Kernel<C> {
    #[inline(always)]
    pub(super) fn arbiter(&mut self) -> Option<&mut dyn Arbiter> {
        // It knows nothing of the members of a pool.
        if C::OBSERVED && self.member_id().is_none() { self.observer.arbiter() } else { None }
    }

    /// The slot that the arbiter has fire in this Classic step, if there is an arbiter.
    #[inline(always)]
    pub(super) fn choose_in_tie(&mut self) -> Option<usize> {
        if const { !C::OBSERVED } {
            return None;
        }
        let Self { observer, schedule, now, .. } = self;
        let next_due = &mut |start| schedule.next_due_from(start, *now);
        Some(observer.arbiter()?.choose(now.to_u128(), next_due))
    }

    /// Has the arbiter reorder the bag of `slot`.
    #[inline(always)]
    pub(crate) fn arrange_bag<T>(&mut self, slot: usize, takes_bag: bool, bag: &mut [T]) {
        if bag.len() > 1
            && let Some(arbiter) = self.arbiter()
        {
            arbiter.arrange(slot, takes_bag, &mut |one, other| bag.swap(one, other));
        }
    }
}
