//! Many words of bits, among which the next that is not zero is quick to find.

use alloc::{vec, vec::Vec};

use super::{WORD, bit};

/// The words, under two levels with a bit for each word below that is not zero.
#[derive(Clone)]
pub(super) struct Words {
    words: Vec<u64>,
    groups: Vec<u64>,
    regions: Vec<u64>,
    /// How many of `words` are not zero.
    used: usize,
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

impl Words {
    pub fn new(len: usize) -> Self {
        let level = |per_bit: usize| vec![0; len.div_ceil(per_bit)];
        Self { words: level(1), groups: level(WORD), regions: level(WORD * WORD), used: 0 }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.used == 0
    }

    #[inline(always)]
    pub fn get(&self, word: usize) -> u64 {
        self.words.get(word).copied().unwrap_or(0)
    }

    /// Sets some bits of a word. There must be at least one.
    #[inline(always)]
    pub fn insert(&mut self, word: usize, bits: u64) {
        let before = self.words[word];
        self.words[word] = before | bits;
        if before == 0 {
            self.mark(word);
        }
    }

    fn mark(&mut self, word: usize) {
        let group = word / WORD;
        self.groups[group] |= bit(word);
        self.regions[group / WORD] |= bit(group);
        self.used += 1;
    }

    #[inline]
    pub fn remove(&mut self, word: usize, bit: u64) {
        if self.words[word] == bit {
            self.take(word);
        } else {
            self.words[word] &= !bit;
        }
    }

    /// Clears a word that is not zero, and returns what it held.
    pub fn take(&mut self, word: usize) -> u64 {
        let group = word / WORD;
        self.groups[group] &= !bit(word);
        if self.groups[group] == 0 {
            self.regions[group / WORD] &= !bit(group);
        }
        self.used -= 1;
        core::mem::take(&mut self.words[word])
    }

    /// The first word at or after `word` that is not zero.
    pub fn next_from(&self, word: usize) -> Option<usize> {
        next_in_word(&self.groups, word).or_else(|| {
            let group = word / WORD + 1;
            let group = next_in_word(&self.regions, group).or_else(|| {
                let region =
                    (group / WORD + 1..self.regions.len()).find(|&at| self.regions[at] != 0)?;
                Some(first_in_word(&self.regions, region))
            })?;
            Some(first_in_word(&self.groups, group))
        })
    }
}
