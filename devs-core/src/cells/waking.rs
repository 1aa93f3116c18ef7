//! From the cells that changed in a round to the cells that the rule must be asked about.
//!
//! In a *sparse* round each change marks the cells that see it. In a *dense* round the changes are
//! gathered in a set, and each word of cells looks at that set, shifted by each offset.

use alloc::{vec, vec::Vec};
use core::{mem, ops::Range};

use super::{
    bits::{Bits, WORD},
    layout::{Layout, distance},
};

#[derive(Clone, Debug, Default)]
pub(super) struct Waking {
    pub is_dense: bool,
    /// In a dense round, the cells that changed, and their copies.
    pub changed: Bits,
    /// In a sparse round, the cells that changed.
    pub listed: Vec<u32>,
    /// In a sparse round, the indices that see a change, and the words that have any.
    woken: Bits,
    woken_words: Vec<u32>,
    /// How far a cell is from each that it watches: its neighbours and itself.
    distances: Vec<isize>,
    /// The watchers of a cell, as words of bits that start at some distance from it.
    watchers: Vec<(isize, u64)>,
}

impl Waking {
    pub fn new<const D: usize>(layout: &Layout<D>, neighbours: &[[i32; D]]) -> Self {
        let distances = neighbours.iter().map(|&offset| distance(&layout.strides, offset));
        Self::watching(distances.chain([0]).collect(), layout.len)
    }

    fn watching(mut distances: Vec<isize>, len: usize) -> Self {
        distances.sort_unstable();
        distances.dedup();
        let mut watchers: Vec<(isize, u64)> = Vec::new();
        for watcher in distances.iter().rev().map(|distance| -distance) {
            match watchers.last_mut() {
                Some((start, bits)) if watcher - *start < WORD as isize => {
                    *bits |= 1 << (watcher - *start)
                }
                _ => watchers.push((watcher, 1)),
            }
        }
        Self {
            changed: Bits::new(len),
            woken: Bits::new(len),
            distances,
            watchers,
            ..Self::default()
        }
    }

    /// Forgets the last round's changes.
    #[inline]
    pub fn begin(&mut self, is_dense: bool) {
        self.listed.clear();
        self.is_dense = is_dense;
        if is_dense {
            self.changed.0.fill(0);
        }
    }

    /// In a sparse round, wakes those who see the cell or copy at `index`.
    pub fn wake_watchers(&mut self, index: usize) {
        for &(start, bits) in &self.watchers {
            let first = index as isize + start;
            let bits = u128::from(bits) << first.rem_euclid(WORD as isize);
            let word = first.div_euclid(WORD as isize);
            for (word, bits) in [(word, bits as u64), (word + 1, (bits >> WORD) as u64)] {
                // Only the watchers of a copy can lie outside the array, and those are not cells.
                if bits != 0
                    && let Some(woken) = self.woken.0.get_mut(word as usize)
                {
                    if *woken == 0 {
                        self.woken_words.push(word as u32);
                    }
                    *woken |= bits;
                }
            }
        }
    }

    /// In a sparse round, takes each word that has woken indices, in rising order.
    #[inline]
    pub fn take_woken(&mut self) -> impl Iterator<Item = (usize, u64)> {
        sort(&mut self.woken_words);
        let woken = &mut self.woken.0;
        self.woken_words.drain(..).map(|word| (word as usize, mem::take(&mut woken[word as usize])))
    }

    /// In a dense round, the indices that see a change, for words that are not in the margins.
    pub fn woken_in(&self, words: Range<usize>) -> Vec<u64> {
        let mut woken = vec![0; words.len()];
        for distance in &self.distances {
            let first = words.start.strict_add_signed(distance.div_euclid(WORD as isize));
            let shift = distance.rem_euclid(WORD as isize);
            let (low, high) = (&self.changed.0[first..], &self.changed.0[first + 1..]);
            for (woken, (low, high)) in woken.iter_mut().zip(low.iter().zip(high)) {
                // Two shifts, since one of a whole word would overflow.
                *woken |= low >> shift | high << 1 << (63 - shift);
            }
        }
        woken
    }

    /// Calls `each` with every one of the `cells` that changed, in rising order.
    pub fn for_changed(&self, cells: &Bits, each: &mut dyn FnMut(usize)) {
        if self.is_dense {
            return self.changed.iter().filter(|&index| cells.contains(index)).for_each(each);
        }
        let mut listed = self.listed.clone();
        sort(&mut listed);
        listed.dedup();
        listed.into_iter().for_each(|index| each(index as usize));
    }
}

/// Not generic, so that it is compiled here and not in each model.
fn sort(numbers: &mut [u32]) {
    numbers.sort_unstable();
}
