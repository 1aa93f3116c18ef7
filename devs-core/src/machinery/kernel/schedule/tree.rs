//! The due time of each slot, in whichever winner tree suits the model. The compiler chooses.

use super::{
    packed::{self, PackedTree},
    wide::WideTree,
};
use crate::{
    machinery::kernel::{Setup, TicksOf, slot_set::SlotSet},
    time::Ticks,
};

pub struct Tree<C: Setup> {
    packed: PackedTree,
    wide: WideTree<TicksOf<C>>,
    /// Whether changes wait for [`Self::end_batch`].
    is_batching: bool,
}

impl<C: Setup> Tree<C> {
    const PACKED: bool = TicksOf::<C>::BITS == 64 && matches!(C::SLOTS, Some(..=packed::MAX_SLOTS));
    const LEAVES: usize = C::TIMERS.next_power_of_two();

    pub fn new(slots: usize, start: TicksOf<C>) -> Self {
        Self {
            packed: PackedTree::new(start.low_u64()),
            wide: WideTree::new(if Self::PACKED { 0 } else { slots }),
            is_batching: false,
        }
    }

    /// Trades contents with a tree of another setup. Neither setup may have a fixed size.
    #[inline(always)]
    pub fn swap<D: Setup<Base = C::Base>>(&mut self, other: &mut Tree<D>) {
        core::mem::swap(&mut self.wide, &mut other.wide);
        core::mem::swap(&mut self.is_batching, &mut other.is_batching);
    }

    /// Notes that `slot` may wait for a finite time. Slots must come in rising order.
    pub fn enroll(&mut self, slot: usize) {
        if Self::PACKED {
            self.packed.enroll(slot);
        }
    }

    #[inline(always)]
    pub fn due(&self, slot: usize) -> TicksOf<C> {
        if Self::PACKED { Ticks::from_u64(self.packed.due(slot)) } else { self.wide.due(slot) }
    }

    /// The earliest time, and the first slot that has it.
    #[inline(always)]
    pub fn earliest(&self) -> (TicksOf<C>, usize) {
        if Self::PACKED {
            let (time, slot) = self.packed.earliest();
            (Ticks::from_u64(time), slot)
        } else {
            self.wide.earliest()
        }
    }

    /// The first slot that is due at `now`.
    #[inline(always)]
    pub fn first_at(&self, now: TicksOf<C>) -> Option<usize> {
        if Self::PACKED {
            self.packed.first_at(now.low_u64())
        } else {
            let (time, slot) = self.wide.earliest();
            (time == now).then_some(slot)
        }
    }

    /// The first slot at or after `start` that is due at `now`.
    #[inline]
    pub fn next_at(&self, now: TicksOf<C>, start: usize) -> Option<usize> {
        match self.first_at(now)? {
            first if first >= start => Some(first),
            _ if Self::PACKED => self.packed.next_at(now.low_u64(), start, Self::LEAVES),
            _ => self.wide.next_at(now, start),
        }
    }

    #[inline(always)]
    pub fn move_to(&mut self, now: TicksOf<C>) {
        if Self::PACKED {
            self.packed.move_to(now.low_u64(), Self::LEAVES);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set(&mut self, slot: usize, due: TicksOf<C>) {
        self.set_in(self.is_batching(), slot, due);
    }

    /// [`Self::set`], for a caller that has already asked whether this is a batch.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set_in(&mut self, is_batch: bool, slot: usize, due: TicksOf<C>) {
        debug_assert!(due > Ticks::ZERO, "the tree holds only times that were ahead of the clock");
        if !Self::PACKED && is_batch {
            self.wide.set_leaf(slot, due);
        } else if self.due(slot) != due {
            if Self::PACKED {
                self.packed.set(slot, due.low_u64(), Self::LEAVES);
            } else {
                self.wide.set(slot, due);
            }
        }
    }

    /// Begins a batch by making every slot that is due at `now` passive, and adds them to `taken`.
    #[inline(never)]
    pub fn take_due(&mut self, now: TicksOf<C>, taken: &mut SlotSet<C>) {
        self.begin_batch();
        if !Self::PACKED && self.is_batching() {
            return self.wide.take_due(now, |slot, bits| taken.insert_bits(slot, bits));
        }
        while let Some(slot) = self.first_at(now) {
            taken.insert(slot);
            self.set(slot, Ticks::MAX);
        }
    }

    /// Many slots are about to move. Until the batch ends, only their own times may be read.
    #[inline(always)]
    pub fn begin_batch(&mut self) {
        if C::BATCHES {
            self.is_batching = true;
        }
    }

    #[inline(always)]
    pub fn is_batching(&self) -> bool {
        C::BATCHES && self.is_batching
    }

    #[inline(always)]
    pub fn end_batch(&mut self) {
        if self.is_batching() {
            self.is_batching = false;
            if !Self::PACKED {
                self.wide.repair();
            }
        }
    }
}

impl<C: Setup> Clone for Tree<C> {
    fn clone(&self) -> Self {
        Self { packed: self.packed.clone(), wide: self.wide.clone(), ..*self }
    }
}
