//! The changes that are on their way, in order of time.

use alloc::{boxed::Box, collections::BinaryHeap, vec::Vec};
use core::{cmp::Ordering, mem, ops::Range};

use super::bits::{WORD, bit, members};
use crate::time::Ticks;

/// Up to this many changes with one time are cheaper to queue one by one.
const FEW: usize = 3;

/// New states for a set of cells, in rising order.
#[derive(Clone, Debug)]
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
#[derive(Clone, Debug)]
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
    fn trim(&mut self, passes: impl Fn(usize) -> bool) -> bool {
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

#[derive(Clone, Debug)]
pub(super) struct Entry<S, T> {
    due: T,
    /// Rises with each entry, so that changes of one cell at one time keep their order.
    serial: u64,
    pub changes: Changes<S>,
}

// The heap compares times alone, which is quicker. The earliest is the greatest.
impl<S, T: Ord> Ord for Entry<S, T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        other.due.cmp(&self.due)
    }
}

impl<S, T: Ord> PartialOrd for Entry<S, T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<S, T: Ord> PartialEq for Entry<S, T> {
    fn eq(&self, other: &Self) -> bool {
        self.due == other.due
    }
}

impl<S, T: Ord> Eq for Entry<S, T> {}

/// A queue of changes. One that an inertial delay has replaced stays until it is met.
#[derive(Clone, Debug)]
pub(super) struct Pending<S, T> {
    heap: BinaryHeap<Entry<S, T>>,
    serial: u64,
    /// The changes that were added since the replaced ones were last swept out.
    added: usize,
}

impl<S, T: Ticks> Pending<S, T> {
    pub const fn new() -> Self {
        Self { heap: BinaryHeap::new(), serial: 0, added: 0 }
    }

    #[inline]
    pub fn next_time(&self) -> T {
        self.heap.peek().map_or(T::MAX, |entry| entry.due)
    }

    #[inline]
    pub fn push(&mut self, due: T, changes: Changes<S>) {
        if due != T::MAX {
            self.serial += 1;
            self.added = self.added.saturating_add(changes.len());
            self.heap.push(Entry { due, serial: self.serial, changes });
        }
    }

    /// Queues the changes in `patch`, and leaves it empty.
    #[inline]
    pub fn push_patch(&mut self, due: T, patch: &mut Patch<S>) {
        if patch.states.len() <= FEW {
            patch.drain(|index, state| self.push(due, Changes::One(index as u32, state)));
        } else {
            self.push(due, Changes::Many(Box::new(mem::replace(patch, Patch::new()))));
        }
    }

    /// Queues changes that have various times and rising cells, and leaves the list empty.
    #[inline]
    pub fn push_mixed(&mut self, changes: &mut Vec<(T, u32, S)>) {
        if changes.len() > FEW {
            return self.push_by_time(changes);
        }
        for (due, index, state) in changes.drain(..) {
            self.push(due, Changes::One(index, state));
        }
    }

    fn push_by_time(&mut self, changes: &mut Vec<(T, u32, S)>) {
        changes.sort_by_key(|&(due, ..)| due);
        let (mut changes, mut patch) = (changes.drain(..).peekable(), Patch::new());
        while let Some((due, index, state)) = changes.next() {
            patch.push(index as usize, state);
            if changes.peek().is_none_or(|next| next.0 != due) {
                self.push_patch(due, &mut patch);
            }
        }
    }

    /// Moves the entries for `now` to `due`, in the order in which they were planned.
    #[inline]
    pub fn take_due(&mut self, now: T, due: &mut Vec<Entry<S, T>>) {
        while self.next_time() == now
            && let Some(entry) = self.heap.pop()
        {
            due.push(entry);
        }
        if due.len() > 1 {
            due.sort_unstable_by_key(|entry| entry.serial);
        }
    }

    /// Drops replaced changes from the front, so that the next time is one at which a cell does
    /// change. `due_of` gives the time that a cell now waits for, and there are `cells` of them.
    #[inline]
    pub fn drop_replaced(&mut self, cells: usize, due_of: impl Fn(usize) -> T) {
        let stands = |Entry { due, changes, .. }: &mut Entry<S, T>| {
            changes.trim(|index| due_of(index) == *due)
        };
        // Timers that keep being put off would otherwise fill the memory.
        if self.added / 4 > cells {
            self.added = 0;
            let mut entries = mem::take(&mut self.heap).into_vec();
            entries.retain_mut(stands);
            self.heap = entries.into();
        }
        while self.heap.peek_mut().is_some_and(|mut first| !stands(&mut first)) {
            self.heap.pop();
        }
    }
}
