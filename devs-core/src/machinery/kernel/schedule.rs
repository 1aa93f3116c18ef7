//! When each slot is next due.
//!
//! A slot is either in the set of those due now, or in a winner tree at its due time, which is
//! infinity for a passive model. A zero time advance therefore never touches the tree. Which tree
//! and which set are used is decided at compile time, by the size of the model.

mod packed;
mod wide;

use core::ops::Range;

use self::{packed::PackedTree, wide::WideTree};
use super::{NO_SLOT, Setup, TicksOf, slot_set::SlotSet};
use crate::time::Ticks;

pub(super) struct Schedule<C: Setup> {
    /// In a small Classic model, a bit for each slot that is due now. During a Parallel round, a
    /// buffer for one word of `set`: neighbouring slots tend to be added one after another.
    word: u64,
    /// The slot of that word's lowest bit.
    word_start: usize,
    /// The slots due now, otherwise.
    set: SlotSet,
    packed: PackedTree,
    wide: WideTree<TicksOf<C>>,
}

impl<C: Setup> Schedule<C> {
    const ONE_WORD: bool = C::CLASSIC && matches!(C::SLOTS, Some(..=64));
    const PACKED: bool = TicksOf::<C>::BITS == 64 && matches!(C::SLOTS, Some(..=packed::MAX_SLOTS));
    const LEAVES: usize = C::TIMERS.next_power_of_two();

    pub fn new(slots: usize, start: TicksOf<C>) -> Self {
        Self {
            word: 0,
            word_start: 0,
            set: SlotSet::new(if Self::ONE_WORD { 0 } else { slots }),
            packed: PackedTree::new(start.low_u64()),
            wide: WideTree::new(if Self::PACKED { 0 } else { slots }),
        }
    }

    #[inline(always)]
    pub fn has_due_now(&self) -> bool {
        if Self::ONE_WORD { self.word != 0 } else { self.set.first() != NO_SLOT }
    }

    #[inline(always)]
    pub fn is_due_now(&self, slot: usize) -> bool {
        self.word & self.bit_of(slot) != 0 || (!Self::ONE_WORD && self.set.contains(slot))
    }

    /// The bit of `slot` in `word`, or 0 if it has none there.
    #[inline(always)]
    fn bit_of(&self, slot: usize) -> u64 {
        let is_there = Self::ONE_WORD || (!C::CLASSIC && slot - slot % 64 == self.word_start);
        u64::from(is_there) << (slot % 64)
    }

    /// Moves the slots that `word` has gathered into `set`.
    #[inline]
    fn flush_word(&mut self) {
        if self.word != 0 {
            self.set.insert_bits(self.word_start, core::mem::take(&mut self.word));
        }
    }

    pub fn due_now(&self) -> impl Iterator<Item = usize> {
        (0..64).filter(|slot| self.word >> slot & 1 != 0).chain(self.set.iter())
    }

    /// The time of `slot` in the tree.
    #[inline(always)]
    pub fn due(&self, slot: usize) -> TicksOf<C> {
        if Self::PACKED { Ticks::from_u64(self.packed.due(slot)) } else { self.wide.due(slot) }
    }

    /// The earliest time in the tree, and under Classic DEVS the first slot that has it.
    #[inline(always)]
    pub fn earliest(&self) -> (TicksOf<C>, usize) {
        if Self::PACKED {
            let (time, slot) = self.packed.earliest();
            (Ticks::from_u64(time), slot)
        } else {
            self.wide.earliest()
        }
    }

    #[inline(always)]
    pub fn move_to(&mut self, now: TicksOf<C>) {
        if Self::PACKED {
            self.packed.move_to(now.low_u64(), Self::LEAVES);
        }
    }

    pub fn enroll(&mut self, slot: usize) {
        if Self::PACKED {
            self.packed.enroll(slot);
        }
    }

    #[inline(always)]
    pub fn add_due_now(&mut self, slot: usize) {
        if C::CLASSIC && !Self::ONE_WORD {
            return self.set.insert(slot);
        }
        if !C::CLASSIC && slot - slot % 64 != self.word_start {
            core::hint::cold_path();
            self.flush_word();
            self.word_start = slot - slot % 64;
        }
        self.word |= 1 << (slot % 64);
    }

    #[inline(always)]
    pub fn remove_due_now(&mut self, slot: usize) {
        if Self::ONE_WORD || (!C::CLASSIC && self.word != 0) {
            self.word &= !self.bit_of(slot);
        }
        if !Self::ONE_WORD {
            self.set.remove(slot);
        }
    }

    /// Takes `slot` out of the tree, if it is there.
    #[inline(always)]
    pub fn cancel(&mut self, slot: usize) {
        if self.due(slot) != Ticks::MAX {
            self.take_out(slot);
        }
    }

    #[inline(never)]
    fn take_out(&mut self, slot: usize) {
        self.set(slot, Ticks::MAX);
    }

    /// Gives `slot` a time in the tree.
    #[inline(always)]
    pub fn set(&mut self, slot: usize, due: TicksOf<C>) {
        if !Self::PACKED && !C::CLASSIC {
            self.wide.set_leaf(slot, due);
        } else if self.due(slot) != due {
            if Self::PACKED {
                self.packed.set(slot, due.low_u64(), Self::LEAVES);
            } else {
                self.wide.set(slot, due);
            }
        }
    }

    /// Ends a Parallel round, whose changes reach the inner nodes of a wide tree in bulk.
    #[inline(always)]
    pub fn repair(&mut self) {
        if !C::CLASSIC {
            self.flush_word();
        }
        if !Self::PACKED && !C::CLASSIC {
            self.wide.repair();
        }
    }

    /// The first slot of the tree that is due at `now`.
    #[inline(always)]
    fn first_in_tree(&self, now: TicksOf<C>) -> Option<usize> {
        if Self::PACKED {
            self.packed.first_at(now.low_u64())
        } else {
            let (time, slot) = self.wide.earliest();
            (time == now).then_some(slot)
        }
    }

    /// The first slot of the tree at or after `start` that is due at `now`, under Classic DEVS.
    #[inline]
    pub fn next_in_tree(&mut self, start: usize, now: TicksOf<C>) -> Option<usize> {
        match self.first_in_tree(now)? {
            first if first >= start => Some(first),
            _ if Self::PACKED => self.packed.next_at(now.low_u64(), start, Self::LEAVES),
            _ => self.wide.next_at(now, start),
        }
    }

    /// The first imminent slot, given that some are due now.
    #[inline(always)]
    pub fn first_due(&self, now: TicksOf<C>) -> usize {
        let first =
            if Self::ONE_WORD { self.word.trailing_zeros() as usize } else { self.set.first() };
        match self.first_in_tree(now) {
            None => first,
            Some(tied) => {
                // Ties are rare. With a branch the processor guesses that there is none, and
                // starts the next step before the tree's last update is done.
                core::hint::cold_path();
                first.min(tied)
            }
        }
    }

    /// The first imminent slot among `slots`, under Classic DEVS.
    #[inline(always)]
    pub fn first_due_in(&mut self, slots: Range<usize>, now: TicksOf<C>) -> Option<usize> {
        if slots.len() == 1 {
            let slot = slots.start;
            (self.is_due_now(slot) || self.due(slot) == now).then_some(slot)
        } else {
            Some(self.next_due_from(slots.start, now)).filter(|slot| slots.contains(slot))
        }
    }

    /// The first imminent slot at or after `start`, or `NO_SLOT`.
    fn next_due_from(&mut self, start: usize, now: TicksOf<C>) -> usize {
        let without_delay = if Self::ONE_WORD {
            let rest = self.word.unbounded_shr(start as u32);
            (rest != 0).then(|| start + rest.trailing_zeros() as usize)
        } else if self.set.first() >= start {
            Some(self.set.first())
        } else {
            self.set.next_from(start)
        };
        without_delay.unwrap_or(NO_SLOT).min(self.next_in_tree(start, now).unwrap_or(NO_SLOT))
    }

    /// Makes every imminent slot passive, and moves it to the empty set `imminent`.
    #[inline]
    pub fn take_due(&mut self, now: TicksOf<C>, imminent: &mut SlotSet) {
        if self.has_due_now() {
            core::mem::swap(&mut self.set, imminent);
        }
        if Self::PACKED {
            while let Some(slot) = self.first_in_tree(now) {
                imminent.insert(slot);
                self.set(slot, Ticks::MAX);
            }
        } else {
            self.wide.take_due(now, imminent);
        }
    }
}

impl<C: Setup> Clone for Schedule<C> {
    fn clone(&self) -> Self {
        Self {
            set: self.set.clone(),
            packed: self.packed.clone(),
            wide: self.wide.clone(),
            ..*self
        }
    }
}
