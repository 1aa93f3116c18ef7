//! A set of slots that gives them up in order, however few of however many it holds.

mod index;

use alloc::{vec, vec::Vec};
use core::{
    marker::PhantomData,
    mem::{replace, swap, take},
};

use self::index::Index;
use super::{NO_SLOT, Setup};

const WORD: usize = u64::BITS as usize;
/// In place of a word's number: every word is zero.
const NO_WORD: usize = usize::MAX;

/// A bit for each slot.
pub(super) struct SlotSet<C> {
    /// All the bits of a small model, which uses no other field.
    only: u64,
    many: Words,
    setup: PhantomData<fn() -> C>,
}

/// Words of bits, and which of them are not zero.
#[derive(Clone)]
struct Words {
    words: Vec<u64>,
    /// The first of those. It stands apart, as a sparse set has no other.
    first: usize,
    others: Index,
}

#[inline(always)]
fn bit(index: usize) -> u64 {
    1 << (index % WORD)
}

/// The lowest bit of the word that holds `index`, if there is one at or after `index`.
#[inline(always)]
fn next_in_word(words: &[u64], index: usize) -> Option<usize> {
    let rest = words.get(index / WORD)? >> (index % WORD);
    (rest != 0).then(|| index + rest.trailing_zeros() as usize)
}

impl Words {
    /// Sets some bits of a word. There must be at least one.
    #[inline(always)]
    fn insert(&mut self, word: usize, bits: u64) {
        let before = self.words[word];
        self.words[word] = before | bits;
        if before == 0 {
            if self.first == NO_WORD {
                self.first = word;
            } else {
                self.note_another(word);
            }
        }
    }

    #[inline(never)]
    fn note_another(&mut self, word: usize) {
        self.others.insert(word.max(self.first));
        self.first = word.min(self.first);
    }

    /// Replaces a word that is not zero by some of its bits.
    #[inline(always)]
    fn reduce(&mut self, word: usize, to: u64) {
        self.words[word] = to;
        if to == 0 {
            if self.others.is_empty() {
                self.first = NO_WORD;
            } else {
                self.forget(word);
            }
        }
    }

    #[inline(never)]
    fn forget(&mut self, word: usize) {
        let next = self.others.next_from(word).expect("no word comes before the first");
        self.others.remove(next);
        if word == self.first {
            self.first = next;
        }
    }
}

impl<C: Setup> SlotSet<C> {
    pub fn new(slots: usize) -> Self {
        let len = if C::SMALL { 0 } else { slots.div_ceil(WORD) };
        let many = Words { words: vec![0; len], first: NO_WORD, others: Index::new(len) };
        Self { only: 0, many, setup: PhantomData }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        if C::SMALL { self.only == 0 } else { self.many.first == NO_WORD }
    }

    /// The first word that has a slot, if any has: the slot at which it starts, and its bits.
    #[inline(always)]
    fn front(&self) -> Option<(usize, u64)> {
        if C::SMALL {
            (self.only != 0).then_some((0, self.only))
        } else {
            self.many.words.get(self.many.first).map(|&bits| (self.many.first * WORD, bits))
        }
    }

    #[inline(always)]
    fn reduce_front(&mut self, to: u64) {
        if C::SMALL {
            self.only = to;
        } else {
            self.many.reduce(self.many.first, to);
        }
    }

    #[inline(always)]
    pub fn has_several(&self) -> bool {
        self.front().is_some_and(|(_, bits)| bits & bits.wrapping_sub(1) != 0)
            || (!C::SMALL && !self.many.others.is_empty())
    }

    /// The lowest slot, or `NO_SLOT`.
    #[inline(always)]
    pub fn first(&self) -> usize {
        self.front().map_or(NO_SLOT, |(start, bits)| start + bits.trailing_zeros() as usize)
    }

    #[inline(always)]
    pub fn contains(&self, slot: usize) -> bool {
        if C::SMALL {
            self.only & bit(slot) != 0
        } else {
            slot / WORD >= self.many.first && self.many.words[slot / WORD] & bit(slot) != 0
        }
    }

    /// Fills an empty set with one slot.
    #[inline(always)]
    pub fn begin_with(&mut self, slot: usize) {
        self.begin_with_word(slot / WORD, bit(slot));
    }

    #[inline(always)]
    fn begin_with_word(&mut self, word: usize, bits: u64) {
        if C::SMALL {
            self.only = bits;
        } else {
            (self.many.first, self.many.words[word]) = (word, bits);
        }
    }

    /// Fills an empty set by emptying another, which has a slot.
    #[inline(always)]
    pub fn take_from(&mut self, other: &mut Self) {
        if C::SMALL {
            self.only = take(&mut other.only);
        } else if other.many.others.is_empty() {
            let word = replace(&mut other.many.first, NO_WORD);
            self.begin_with_word(word, take(&mut other.many.words[word]));
        } else {
            swap(&mut self.many, &mut other.many);
        }
    }

    /// Trades contents with a set of another setup. Neither setup may be small.
    #[inline(always)]
    pub fn swap<D>(&mut self, other: &mut SlotSet<D>) {
        swap(&mut self.many, &mut other.many);
    }

    #[inline(always)]
    pub fn insert(&mut self, slot: usize) {
        self.insert_bits(slot, 1);
    }

    /// Inserts `slot + n` for each bit `n`. There must be one, and all must fall in one word.
    #[inline(always)]
    pub fn insert_bits(&mut self, slot: usize, bits: u64) {
        let bits = bits << (slot % WORD);
        if C::SMALL {
            self.only |= bits;
        } else {
            self.many.insert(slot / WORD, bits);
        }
    }

    #[inline(always)]
    pub fn remove(&mut self, slot: usize) {
        if C::SMALL {
            self.only &= !bit(slot);
        } else if self.contains(slot) {
            self.many.reduce(slot / WORD, self.many.words[slot / WORD] & !bit(slot));
        }
    }

    #[inline(always)]
    pub fn remove_first(&mut self) {
        if C::SMALL {
            self.only &= self.only.wrapping_sub(1);
        } else if let Some((_, bits)) = self.front() {
            self.reduce_front(bits & bits.wrapping_sub(1));
        }
    }

    /// Removes the slots before `end` from the first word, if it has any. Returns the slot at which
    /// that word starts, and their bits.
    #[inline(always)]
    pub fn take_first_word(&mut self, end: usize) -> Option<(usize, u64)> {
        let (start, bits) = self.front()?;
        let kept = if end.checked_sub(start)? < WORD { bits & !(bit(end) - 1) } else { 0 };
        (kept != bits).then(|| {
            self.reduce_front(kept);
            (start, bits ^ kept)
        })
    }

    /// The lowest slot at or after `slot`.
    #[inline]
    pub fn next_from(&self, slot: usize) -> Option<usize> {
        if C::SMALL {
            return next_in_word(&[self.only], slot);
        }
        if self.first() >= slot {
            return (!self.is_empty()).then(|| self.first());
        }
        let Words { words, others, .. } = &self.many;
        next_in_word(words, slot)
            .or_else(|| next_in_word(words, others.next_from(slot / WORD + 1)? * WORD))
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        core::iter::successors(self.next_from(0), |slot| self.next_from(slot + 1))
    }
}

impl<C> Clone for SlotSet<C> {
    fn clone(&self) -> Self {
        Self { many: self.many.clone(), ..*self }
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
