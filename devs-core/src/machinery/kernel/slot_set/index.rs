//! A set of numbers in which the next one is quick to find, however far off it is.

use alloc::{vec, vec::Vec};

use super::{WORD, bit, next_in_word};

/// A bit for each number, under a level with a bit for each of those words that is not zero.
#[derive(Clone)]
pub(super) struct Index {
    groups: Vec<u64>,
    regions: Vec<u64>,
    len: usize,
}

fn first_in_word(words: &[u64], word: usize) -> usize {
    word * WORD + words[word].trailing_zeros() as usize
}

impl Index {
    pub fn new(bound: usize) -> Self {
        let level = |per_word: usize| vec![0; bound.div_ceil(per_word)];
        Self { groups: level(WORD), regions: level(WORD * WORD), len: 0 }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Adds a number that is not in the set.
    pub fn insert(&mut self, number: usize) {
        let group = number / WORD;
        self.groups[group] |= bit(number);
        self.regions[group / WORD] |= bit(group);
        self.len += 1;
    }

    /// Removes a number that is in the set.
    pub fn remove(&mut self, number: usize) {
        let group = number / WORD;
        self.groups[group] &= !bit(number);
        if self.groups[group] == 0 {
            self.regions[group / WORD] &= !bit(group);
        }
        self.len -= 1;
    }

    /// The lowest number at or after `number`.
    pub fn next_from(&self, number: usize) -> Option<usize> {
        next_in_word(&self.groups, number).or_else(|| {
            let group = number / WORD + 1;
            let group = next_in_word(&self.regions, group).or_else(|| {
                let region =
                    (group / WORD + 1..self.regions.len()).find(|&at| self.regions[at] != 0)?;
                Some(first_in_word(&self.regions, region))
            })?;
            Some(first_in_word(&self.groups, group))
        })
    }
}
