//! A set of slots that gives them up in order, however few of however many it holds.

use alloc::{vec, vec::Vec};

use super::NO_SLOT;

const WORD: usize = u64::BITS as usize;

/// A bit for each slot, under two levels with a bit for each word below that is not zero.
#[derive(Clone)]
pub(super) struct SlotSet {
    first: usize,
    words: Vec<u64>,
    groups: Vec<u64>,
    regions: Vec<u64>,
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

#[inline(always)]
fn first_in_word(words: &[u64], word: usize) -> usize {
    word * WORD + words[word].trailing_zeros() as usize
}

impl SlotSet {
    pub fn new(slots: usize) -> Self {
        let level = |per_word: usize| vec![0; slots.div_ceil(per_word)];
        Self {
            first: NO_SLOT,
            words: level(WORD),
            groups: level(WORD.pow(2)),
            regions: level(WORD.pow(3)),
        }
    }

    /// The lowest slot, or `NO_SLOT`.
    #[inline(always)]
    pub fn first(&self) -> usize {
        self.first
    }

    #[inline(always)]
    pub fn contains(&self, slot: usize) -> bool {
        slot >= self.first && self.words[slot / WORD] & bit(slot) != 0
    }

    #[inline(always)]
    pub fn insert(&mut self, slot: usize) {
        self.insert_bits(slot, 1);
    }

    /// Inserts `start + n` for each bit `n`. There must be one, and all must fall in one word.
    #[inline(always)]
    pub fn insert_bits(&mut self, start: usize, bits: u64) {
        let word = start / WORD;
        let before = self.words[word];
        self.words[word] = before | bits << (start % WORD);
        self.first = self.first.min(start + bits.trailing_zeros() as usize);
        if before == 0 {
            self.mark_word(word);
        }
    }

    #[inline(always)]
    pub fn remove(&mut self, slot: usize) {
        if slot == self.first {
            self.remove_first();
        } else if self.contains(slot) {
            let word = slot / WORD;
            self.words[word] &= !bit(slot);
            if self.words[word] == 0 {
                self.unmark_word(word);
            }
        }
    }

    #[inline(always)]
    pub fn remove_first(&mut self) {
        let word = self.first / WORD;
        self.keep_of_first_word(word, self.words[word] & self.words[word].wrapping_sub(1));
    }

    /// Removes the slots before `end` from the first word, which must hold one. Returns the slot
    /// at which that word starts, and their bits.
    #[inline(always)]
    pub fn take_first_word(&mut self, end: usize) -> (usize, u64) {
        let word = self.first / WORD;
        let bits = self.words[word];
        let rest = if end / WORD == word { bits & !(bit(end) - 1) } else { 0 };
        self.keep_of_first_word(word, rest);
        (word * WORD, bits ^ rest)
    }

    #[inline(always)]
    fn keep_of_first_word(&mut self, word: usize, rest: u64) {
        self.words[word] = rest;
        self.first = if rest == 0 {
            self.leave_word(word)
        } else {
            word * WORD + rest.trailing_zeros() as usize
        };
    }

    /// The lowest slot at or after `slot`.
    pub fn next_from(&self, slot: usize) -> Option<usize> {
        next_in_word(&self.words, slot).or_else(|| self.next_from_word(slot / WORD + 1))
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        core::iter::successors(self.next_from(0), |slot| self.next_from(slot + 1))
    }

    #[inline]
    fn mark_word(&mut self, word: usize) {
        let group = word / WORD;
        self.groups[group] |= bit(word);
        self.regions[group / WORD] |= bit(group);
    }

    #[inline]
    fn unmark_word(&mut self, word: usize) {
        let group = word / WORD;
        self.groups[group] &= !bit(word);
        if self.groups[group] == 0 {
            self.regions[group / WORD] &= !bit(group);
        }
    }

    /// Unmarks a word that has become zero, and returns the lowest slot after it.
    fn leave_word(&mut self, word: usize) -> usize {
        self.unmark_word(word);
        self.next_from_word(word).unwrap_or(NO_SLOT)
    }

    #[inline]
    fn next_from_word(&self, word: usize) -> Option<usize> {
        let word = next_in_word(&self.groups, word).or_else(|| {
            let group = word / WORD + 1;
            let group = next_in_word(&self.regions, group).or_else(|| {
                let region =
                    (group / WORD + 1..self.regions.len()).find(|&at| self.regions[at] != 0)?;
                Some(first_in_word(&self.regions, region))
            })?;
            Some(first_in_word(&self.groups, group))
        })?;
        Some(first_in_word(&self.words, word))
    }
}

#[cfg(test)]
mod tests {
    use alloc::collections::BTreeSet;

    use rand::Rng;

    use super::*;
    use crate::random::Stream;

    #[test]
    fn agrees_with_an_ordered_set() {
        let mut rng = Stream::new(1, 0);
        for slots in [1, 64, 65, 4_097, 600_000] {
            let (mut set, mut expected) = (SlotSet::new(slots), BTreeSet::new());
            for _ in 0..5_000 {
                let slot = rng.random_range(0..slots);
                let near = expected.range(slot..).next().copied();
                assert_eq!(set.next_from(slot), near);
                assert_eq!(set.contains(slot), near == Some(slot));
                if rng.random() {
                    set.insert(slot);
                    expected.insert(slot);
                } else {
                    let slot = near.or(expected.first().copied()).unwrap_or(slot);
                    set.remove(slot);
                    expected.remove(&slot);
                }
                assert_eq!(set.first(), expected.first().copied().unwrap_or(NO_SLOT));
            }
            assert!(set.iter().eq(expected));
        }
    }
}
