//! Sets of changes, in a form that is small whether they are few or many.

use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

use super::bits::{WORD, bit, members};
use crate::save::Save;

/// New states for a set of cells, in rising order.
#[derive(Save, Clone, Debug)]
pub(super) struct Patch<S> {
    /// The number and the bits of each word that has any of the cells.
    pub words: Vec<(u32, u64)>,
    pub states: Vec<S>,
}

impl<S> Patch<S> {
    pub const fn new() -> Self {
        Self { words: Vec::new(), states: Vec::new() }
    }

    #[inline]
    pub fn push(&mut self, index: usize, state: S) {
        let word = (index / WORD) as u32;
        match self.words.last_mut() {
            Some((last, bits)) if *last == word => *bits |= bit(index),
            _ => self.words.push((word, bit(index))),
        }
        self.states.push(state);
    }

    /// Takes out each cell's index and new state.
    #[inline]
    pub fn drain(&mut self, mut each: impl FnMut(usize, S)) {
        let mut states = self.states.drain(..);
        for (word, bits) in self.words.drain(..) {
            for (index, state) in members(word as usize, bits).zip(&mut states) {
                each(index, state);
            }
        }
    }
}

/// Changes that one round planned for one time.
#[derive(Save, Clone, Debug)]
pub(super) enum Changes<S> {
    One(u32, S),
    Many(Box<Patch<S>>),
}

impl<S> Changes<S> {
    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Self::One(..) => 1,
            Self::Many(patch) => patch.states.len(),
        }
    }

    /// The words from the first that has one of its cells to the last.
    pub fn words(&self) -> Range<usize> {
        match self {
            Self::One(index, _) => *index as usize / WORD..*index as usize / WORD + 1,
            Self::Many(patch) => {
                let number = |word: Option<&(u32, u64)>| word.map_or(0, |word| word.0 as usize);
                number(patch.words.first())..number(patch.words.last()) + 1
            }
        }
    }

    #[inline]
    pub fn for_each(self, mut each: impl FnMut(usize, S)) {
        match self {
            Self::One(index, state) => each(index as usize, state),
            Self::Many(mut patch) => patch.drain(each),
        }
    }

    /// Drops changes from the end until one is of a cell that passes. Returns whether any is left.
    #[inline]
    pub fn trim(&mut self, passes: impl Fn(usize) -> bool) -> bool {
        let patch = match self {
            Self::One(index, _) => return passes(*index as usize),
            Self::Many(patch) => patch,
        };
        while let Some(&(word, bits)) = patch.words.last() {
            if members(word as usize, bits).any(&passes) {
                return true;
            }
            patch.words.pop();
            patch.states.truncate(patch.states.len() - bits.count_ones() as usize);
        }
        false
    }
}
