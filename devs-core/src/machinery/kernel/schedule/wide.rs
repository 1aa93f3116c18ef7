//! A winner tree for any number of slots, with a cache line of times in each node.
//!
//! [`WideTree::set`] moves one slot. A batch changes leaves with [`WideTree::set_leaf`], and then
//! repairs each node above them once.

use alloc::{vec, vec::Vec};
use core::{
    hint::select_unpredictable,
    mem::{replace, take},
    ops::Range,
};

use crate::time::Ticks;

const ARITY: usize = 8;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Node<T>([T; ARITY]);

#[derive(Clone)]
pub struct WideTree<T> {
    /// The leaves in slot order, then each level above them. An entry of an inner node is the
    /// earliest time in one child.
    nodes: Vec<Node<T>>,
    /// Where each level starts in `nodes`.
    levels: Vec<usize>,
    /// For each node, the first slot below it that has its earliest time.
    winners: Vec<u32>,
    earliest: (T, usize),
    stale: Stale,
    slots: usize,
    /// Slots that the last search found not to be due at this time, so that the next can skip them.
    not_due: (T, Range<usize>),
}

/// The nodes of one level whose entry in their parent is out of date, each listed once.
#[derive(Clone)]
struct Stale {
    nodes: Vec<u32>,
    len: usize,
    is_listed: Vec<bool>,
}

impl Stale {
    /// Lists a node if it has changed. A branch on that would be mispredicted, so the node is
    /// always written to the end of the list, and only then counted or not.
    #[inline(always)]
    fn note(&mut self, node: usize, has_changed: bool) {
        let is_listed = &mut self.is_listed[node];
        self.nodes[self.len] = node as u32;
        self.len += usize::from(has_changed & !*is_listed);
        *is_listed |= has_changed;
    }
}

impl<T: Ticks> Node<T> {
    /// The earliest time and its first position, by a tournament without a branch.
    #[inline(always)]
    fn earliest(&self) -> (T, usize) {
        let better = |left: (T, usize), right: (T, usize)| {
            let later = right.0 < left.0;
            (
                select_unpredictable(later, right.0, left.0),
                select_unpredictable(later, right.1, left.1),
            )
        };
        let pair = |at: usize| better((self.0[at], at), (self.0[at + 1], at + 1));
        better(better(pair(0), pair(2)), better(pair(4), pair(6)))
    }
}

impl<T: Ticks> WideTree<T> {
    pub fn new(slots: usize) -> Self {
        let leaves = slots.div_ceil(ARITY).max(1);
        let (mut levels, mut count, mut width) = (vec![0], leaves, leaves);
        while width > 1 {
            levels.push(count);
            width = width.div_ceil(ARITY);
            count += width;
        }
        Self {
            nodes: vec![Node([T::MAX; ARITY]); count],
            levels,
            winners: vec![0; count],
            earliest: (T::MAX, 0),
            slots,
            not_due: (T::MAX, 0..0),
            stale: Stale { nodes: vec![0; leaves + 1], len: 0, is_listed: vec![false; leaves] },
        }
    }

    #[inline(always)]
    pub fn due(&self, slot: usize) -> T {
        self.nodes[slot / ARITY].0[slot % ARITY]
    }

    #[inline(always)]
    pub fn earliest(&self) -> (T, usize) {
        self.earliest
    }

    /// The first slot at or after `start` that is due at `now`, which is the earliest time.
    #[inline]
    pub fn next_at(&mut self, now: T, start: usize) -> Option<usize> {
        let (time, known) = self.not_due.clone();
        let from = if time == now && known.contains(&start) { known.end } else { start };
        let is_due = from < self.slots && self.due(from) == now;
        let found = if is_due { Some(from) } else { self.search(now, from) };
        self.not_due = (now, start..found.unwrap_or(self.slots));
        found
    }

    fn search(&self, now: T, start: usize) -> Option<usize> {
        let (mut index, mut below) = (start, None);
        for (height, &level) in self.levels.iter().enumerate() {
            let end = self.levels.get(height + 1).map_or(self.nodes.len(), |&above| above);
            let Node(times) = self.nodes[level..end].get(index / ARITY)?;
            if let Some(skipped) = times[index % ARITY..].iter().position(|&time| time == now) {
                let found = index + skipped;
                return Some(
                    below.map_or(found, |below: usize| self.winners[below + found] as usize),
                );
            }
            (index, below) = (index / ARITY + 1, Some(level));
        }
        None
    }

    #[inline(always)]
    pub fn set(&mut self, slot: usize, due: T) {
        if due < replace(&mut self.nodes[slot / ARITY].0[slot % ARITY], due) {
            self.promote(slot, due);
        } else {
            self.replay(slot);
        }
    }

    /// A slot that has become earlier need only be compared with each winner above it.
    fn promote(&mut self, slot: usize, due: T) {
        let (mut index, mut below) = (slot / ARITY, 0);
        for &level in &self.levels[1..] {
            let time = &mut self.nodes[level + index / ARITY].0[index % ARITY];
            let winner = &mut self.winners[below + index];
            if due > *time || (due == *time && slot as u32 > *winner) {
                return;
            }
            (*time, *winner) = (due, slot as u32);
            (index, below) = (index / ARITY, level);
        }
        self.earliest = self.earliest.min((due, slot));
    }

    /// Finds the winners above a slot that has become later.
    fn replay(&mut self, slot: usize) {
        let mut index = slot / ARITY;
        let (mut time, position) = self.nodes[index].earliest();
        let mut winner = (index * ARITY + position) as u32;
        let mut below = 0;
        for &level in &self.levels[1..] {
            let parent = &mut self.nodes[level + index / ARITY];
            if parent.0[index % ARITY] == time && self.winners[below + index] == winner {
                return;
            }
            parent.0[index % ARITY] = time;
            self.winners[below + index] = winner;
            index /= ARITY;
            let (earliest, position) = parent.earliest();
            (time, winner) = (earliest, self.winners[below + index * ARITY + position]);
            below = level;
        }
        self.earliest = (time, winner as usize);
    }

    #[inline(always)]
    pub fn set_leaf(&mut self, slot: usize, due: T) {
        let before = replace(&mut self.nodes[slot / ARITY].0[slot % ARITY], due);
        self.stale.note(slot / ARITY, before != due);
    }

    #[inline(always)]
    pub fn repair(&mut self) {
        if self.stale.len > 0 {
            self.repair_levels();
        }
    }

    fn repair_levels(&mut self) {
        let mut below = None;
        for (level, &start) in self.levels.iter().enumerate() {
            let count = take(&mut self.stale.len);
            for &index in &self.stale.nodes[..count] {
                self.stale.is_listed[index as usize] = false;
            }
            // One list serves all levels: parents overwrite the entries that have been read.
            for at in 0..count {
                let index = self.stale.nodes[at] as usize;
                let (time, position) = self.nodes[start + index].earliest();
                let child = index * ARITY + position;
                let winner = below.map_or(child as u32, |below: usize| self.winners[below + child]);
                let Some(&above) = self.levels.get(level + 1) else {
                    self.earliest = (time, winner as usize);
                    return;
                };
                let entry = &mut self.nodes[above + index / ARITY].0[index % ARITY];
                let is_new = (replace(entry, time) != time)
                    | (replace(&mut self.winners[start + index], winner) != winner);
                self.stale.note(index / ARITY, is_new);
            }
            below = Some(start);
        }
    }

    /// Makes passive, as part of a batch, the slots that are due at `now`. `taken` gets them as a
    /// slot and a bit for each of its neighbours.
    #[inline]
    pub fn take_due(&mut self, now: T, taken: &mut impl FnMut(usize, u64)) {
        if self.earliest.0 == now {
            self.take_below(self.levels.len() - 1, 0, now, taken);
        }
    }

    fn take_below(
        &mut self,
        level: usize,
        index: usize,
        now: T,
        taken: &mut impl FnMut(usize, u64),
    ) {
        let times = &mut self.nodes[self.levels[level] + index].0;
        let mut due = (0..ARITY).fold(0, |due, at| due | u64::from(times[at] == now) << at);
        if level == 0 {
            *times = times.map(|time| select_unpredictable(time == now, T::MAX, time));
            self.stale.note(index, true);
            return taken(index * ARITY, due);
        }
        while due != 0 {
            self.take_below(level - 1, index * ARITY + due.trailing_zeros() as usize, now, taken);
            due &= due - 1;
        }
    }
}
