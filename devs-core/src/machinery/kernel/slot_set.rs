//! A set of slots that gives them up in order, however few of however many it holds.

mod words;

use core::{
    marker::PhantomData,
    mem::{replace, swap, take},
};

use self::words::Words;
use super::{NO_SLOT, Setup};

const WORD: usize = u64::BITS as usize;

/// A bit for each slot. The first word that has any is kept at hand, and most sets need no other.
pub(super) struct SlotSet<C> {
    /// Zero only if the set is empty.
    front: u64,
    /// The slot of that word's lowest bit.
    start: usize,
    /// The words after it.
    rest: Words,
    setup: PhantomData<fn() -> C>,
}

#[inline(always)]
fn bit(index: usize) -> u64 {
    1 << (index % WORD)
}

impl<C: Setup> SlotSet<C> {
    pub fn new(slots: usize) -> Self {
        let rest = Words::new(if C::SMALL { 0 } else { slots.div_ceil(WORD) });
        Self { front: 0, start: 0, rest, setup: PhantomData }
    }

    #[inline(always)]
    fn start(&self) -> usize {
        if C::SMALL { 0 } else { self.start }
    }

    #[inline(always)]
    fn is_in_front(&self, slot: usize) -> bool {
        C::SMALL || slot.wrapping_sub(self.start) < WORD
    }

    #[inline(always)]
    fn has_rest(&self) -> bool {
        !C::SMALL && !self.rest.is_empty()
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.front == 0
    }

    #[inline(always)]
    pub fn has_several(&self) -> bool {
        self.front & self.front.wrapping_sub(1) != 0 || self.has_rest()
    }

    /// The lowest slot, or `NO_SLOT`.
    #[inline(always)]
    pub fn first(&self) -> usize {
        if self.is_empty() { NO_SLOT } else { self.start() + self.front.trailing_zeros() as usize }
    }

    #[inline(always)]
    pub fn contains(&self, slot: usize) -> bool {
        (C::SMALL || (!self.is_empty() && slot >= self.start))
            && self.word_of(slot) & bit(slot) != 0
    }

    #[inline(always)]
    fn word_of(&self, slot: usize) -> u64 {
        if self.is_in_front(slot) { self.front } else { self.rest.get(slot / WORD) }
    }

    /// Fills an empty set with one slot.
    #[inline(always)]
    pub fn begin_with(&mut self, slot: usize) {
        self.front = bit(slot);
        if !C::SMALL {
            self.start = slot - slot % WORD;
        }
    }

    /// Fills an empty set by emptying another.
    #[inline(always)]
    pub fn take_from(&mut self, other: &mut Self) {
        self.front = take(&mut other.front);
        if !C::SMALL {
            self.start = other.start;
        }
        if other.has_rest() {
            swap(&mut self.rest, &mut other.rest);
        }
    }

    #[inline(always)]
    pub fn insert(&mut self, slot: usize) {
        self.insert_bits(slot, 1);
    }

    /// Inserts `slot + n` for each bit `n`. There must be one, and all must fall in one word.
    #[inline(always)]
    pub fn insert_bits(&mut self, slot: usize, bits: u64) {
        let (start, bits) = (slot - slot % WORD, bits << (slot % WORD));
        if C::SMALL {
            self.front |= bits;
        } else if self.is_empty() || start == self.start {
            (self.start, self.front) = (start, self.front | bits);
        } else if start > self.start {
            self.rest.insert(start / WORD, bits);
        } else {
            self.replace_front(start, bits);
        }
    }

    #[inline(never)]
    fn replace_front(&mut self, start: usize, bits: u64) {
        self.rest.insert(replace(&mut self.start, start) / WORD, replace(&mut self.front, bits));
    }

    #[inline(always)]
    pub fn remove(&mut self, slot: usize) {
        if !C::SMALL && self.is_empty() {
            return;
        }
        if self.is_in_front(slot) {
            self.keep_of_front(!bit(slot));
        } else {
            self.rest.remove(slot / WORD, bit(slot));
        }
    }

    #[inline(always)]
    pub fn remove_first(&mut self) {
        self.keep_of_front(self.front.wrapping_sub(1));
    }

    /// Removes the slots before `end` from the first word, which must hold one. Returns the slot
    /// at which that word starts, and their bits.
    #[inline(always)]
    pub fn take_first_word(&mut self, end: usize) -> (usize, u64) {
        let start = self.start();
        let from_end = if end - start < WORD { !(bit(end) - 1) } else { 0 };
        let taken = self.front & !from_end;
        self.keep_of_front(from_end);
        (start, taken)
    }

    #[inline(always)]
    fn keep_of_front(&mut self, mask: u64) {
        self.front &= mask;
        if self.has_rest() && self.front == 0 {
            self.advance();
        }
    }

    #[inline(never)]
    fn advance(&mut self) {
        if let Some(word) = self.rest.next_from(self.start / WORD) {
            (self.start, self.front) = (word * WORD, self.rest.take(word));
        }
    }

    /// The lowest slot at or after `slot`.
    #[inline]
    pub fn next_from(&self, slot: usize) -> Option<usize> {
        if self.first() >= slot {
            return (!self.is_empty()).then(|| self.first());
        }
        let here = if C::SMALL {
            self.front.unbounded_shr(slot as u32)
        } else {
            self.word_of(slot) >> (slot % WORD)
        };
        if here != 0 {
            return Some(slot + here.trailing_zeros() as usize);
        }
        let word = self.has_rest().then(|| self.rest.next_from(slot / WORD + 1))??;
        Some(word * WORD + self.rest.get(word).trailing_zeros() as usize)
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        core::iter::successors(self.next_from(0), |slot| self.next_from(slot + 1))
    }
}

impl<C> Clone for SlotSet<C> {
    fn clone(&self) -> Self {
        Self { rest: self.rest.clone(), ..*self }
    }
}

#[cfg(test)]
mod tests {
    use alloc::collections::BTreeSet;

    use rand::Rng;

    use super::*;
    use crate::{machinery::kernel::setup::OfSize, random::Stream};

    fn compare<C: Setup>(slots: usize) {
        let mut rng = Stream::new(1, 0);
        let (mut set, mut expected) = (SlotSet::<C>::new(slots), BTreeSet::new());
        for turn in 0..5_000 {
            let slot = rng.random_range(0..slots);
            let near = expected.range(slot..).next().copied();
            assert_eq!(set.next_from(slot), near);
            assert_eq!(set.next_from(slots), None);
            assert_eq!(set.contains(slot), near == Some(slot));
            // The set grows and drains by turns.
            if rng.random_bool(if turn / 500 % 2 == 0 { 0.7 } else { 0.2 }) {
                set.insert(slot);
                expected.insert(slot);
            } else {
                let slot = [near, expected.first().copied(), None][turn % 3].unwrap_or(slot);
                set.remove(slot);
                expected.remove(&slot);
            }
            assert_eq!(set.first(), expected.first().copied().unwrap_or(NO_SLOT));
            assert_eq!(set.has_several(), expected.len() > 1);
        }
        assert!(set.iter().eq(expected));
    }

    #[test]
    fn agrees_with_an_ordered_set() {
        compare::<OfSize<64>>(64);
        for slots in [1, 64, 65, 4_097, 600_000] {
            compare::<OfSize<600_000>>(slots);
        }
    }
}
