//! When each slot is next due.
//!
//! A slot whose time advance is zero is in the set of those due now, and its place in the tree means
//! nothing. Any other is in the tree at its due time, which is infinity for a passive model.

mod packed;
mod tree;
mod wide;

use core::ops::Range;

use self::tree::Tree;
use super::{NO_SLOT, Setup, TicksOf, slot_set::SlotSet};
use crate::time::Ticks;

pub(super) struct Schedule<C: Setup> {
    pub due_now: SlotSet<C>,
    pub tree: Tree<C>,
}

impl<C: Setup> Schedule<C> {
    pub fn new(slots: usize, start: TicksOf<C>) -> Self {
        Self { due_now: SlotSet::new(slots), tree: Tree::new(slots, start) }
    }

    #[inline(always)]
    pub fn has_due_now(&self) -> bool {
        !self.due_now.is_empty()
    }

    /// The first imminent slot, given that some are due now.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first_due(&self, now: TicksOf<C>) -> usize {
        let first = self.due_now.first();
        match self.tree.first_at(now) {
            None => first,
            Some(tied) => {
                // Ties are rare. With a branch the processor guesses that there is none, and
                // starts the next step before the tree's last update is done.
                core::hint::cold_path();
                first.min(tied)
            }
        }
    }

    /// The first imminent slot among `slots`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first_due_in(&self, slots: Range<usize>, now: TicksOf<C>) -> Option<usize> {
        if slots.len() == 1 {
            let slot = slots.start;
            (self.due_now.contains(slot) || self.tree.due(slot) == now).then_some(slot)
        } else {
            Some(self.next_due_from(slots.start, now)).filter(|slot| slots.contains(slot))
        }
    }

    /// The first imminent slot at or after `start`, or `NO_SLOT`.
    pub fn next_due_from(&self, start: usize, now: TicksOf<C>) -> usize {
        let without_delay = self.due_now.next_from(start).unwrap_or(NO_SLOT);
        without_delay.min(self.tree.next_at(now, start).unwrap_or(NO_SLOT))
    }

    /// Takes `slot` out of the tree, if it is there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn cancel(&mut self, slot: usize) {
        if self.tree.due(slot) != Ticks::MAX {
            self.take_out(slot);
        }
    }

    #[inline(never)]
    fn take_out(&mut self, slot: usize) {
        self.tree.set(slot, Ticks::MAX);
    }
}

impl<C: Setup> Clone for Schedule<C> {
    fn clone(&self) -> Self {
        Self { due_now: self.due_now.clone(), tree: self.tree.clone() }
    }
}
