//! A winner tree for any number of slots, with a cache line of times in each leaf.
//!
//! [`WideTree::set`] moves one slot. A batch changes times with [`WideTree::set_leaf`], and then
//! repairs the nodes above them.

use alloc::{vec, vec::Vec};
use core::{
    hint::select_unpredictable,
    mem::{replace, take},
};

use crate::time::Ticks;

const LINE: usize = 8;

/// The due times of neighbouring slots.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Line<T>([T; LINE]);

/// The earliest time below a node, and the first slot that has it.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Winner<T> {
    time: T,
    slot: u32,
}

#[derive(Clone)]
pub struct WideTree<T: Copy> {
    lines: Vec<Line<T>>,
    /// The root is at 1, the children of `n` at `2n` and `2n + 1`, and the lines in the second half.
    nodes: Vec<Winner<T>>,
    /// A copy of the root, which every step reads.
    root: Winner<T>,
    stale: Stale,
}

/// The lines that a batch has changed, each listed once.
#[derive(Clone)]
struct Stale {
    lines: Vec<u32>,
    len: usize,
    is_listed: Vec<bool>,
}

impl Stale {
    /// Lists a line if it has changed. A branch on that would be mispredicted, so the line is
    /// always written to the end of the list, and only then counted or not.
    #[inline(always)]
    fn note(&mut self, line: usize, has_changed: bool) {
        let is_listed = &mut self.is_listed[line];
        self.lines[self.len] = line as u32;
        self.len += usize::from(has_changed & !*is_listed);
        *is_listed |= has_changed;
    }
}

impl<T: Ticks> Winner<T> {
    const NONE: Self = Self { time: T::MAX, slot: 0 };

    #[inline(always)]
    fn beats(self, rival: Self) -> bool {
        (self.time, self.slot) < (rival.time, rival.slot)
    }

    #[inline(always)]
    fn or_if(self, is_beaten: bool, rival: Self) -> Self {
        Self {
            time: select_unpredictable(is_beaten, rival.time, self.time),
            slot: select_unpredictable(is_beaten, rival.slot, self.slot),
        }
    }
}

impl<T: Ticks> WideTree<T> {
    pub fn new(slots: usize) -> Self {
        let lines = slots.div_ceil(LINE);
        Self {
            lines: vec![Line([T::MAX; LINE]); lines],
            nodes: vec![Winner::NONE; 2 * lines.next_power_of_two()],
            root: Winner::NONE,
            stale: Stale { lines: vec![0; lines + 1], len: 0, is_listed: vec![false; lines] },
        }
    }

    #[inline(always)]
    pub fn due(&self, slot: usize) -> T {
        self.lines[slot / LINE].0[slot % LINE]
    }

    #[inline(always)]
    pub fn earliest(&self) -> (T, usize) {
        (self.root.time, self.root.slot as usize)
    }

    #[inline(always)]
    fn node_of(&self, line: usize) -> usize {
        self.nodes.len() / 2 + line
    }

    /// The first slot at or after `start` that is due at `now`, which is the earliest time.
    pub fn next_at(&self, now: T, start: usize) -> Option<usize> {
        let Line(times) = self.lines.get(start / LINE)?;
        let skipped = times[start % LINE..].iter().position(|&time| time == now);
        skipped.map(|skipped| start + skipped).or_else(|| self.next_after_line(now, start / LINE))
    }

    #[inline(always)]
    fn next_after_line(&self, now: T, line: usize) -> Option<usize> {
        let mut node = self.node_of(line);
        loop {
            // Go to the largest subtree that starts where this one ends. After the last comes the root.
            node = (node + 1) >> node.trailing_ones();
            if node == 1 {
                return None;
            }
            let Winner { time, slot } = self.nodes[node];
            if time == now {
                return Some(slot as usize);
            }
        }
    }

    #[inline(always)]
    pub fn set(&mut self, slot: usize, due: T) {
        if due < replace(&mut self.lines[slot / LINE].0[slot % LINE], due) {
            self.promote(Winner { time: due, slot: slot as u32 });
        } else {
            self.replay(slot / LINE);
        }
    }

    /// A slot that has become earlier need only be compared with each winner above it.
    #[inline(never)]
    fn promote(&mut self, earlier: Winner<T>) {
        let mut node = self.node_of(earlier.slot as usize / LINE);
        while earlier.beats(self.nodes[node]) {
            self.nodes[node] = earlier;
            if node == 1 {
                self.root = earlier;
                return;
            }
            node /= 2;
        }
    }

    /// Finds every winner above a line again.
    #[inline(never)]
    fn replay(&mut self, line: usize) {
        self.root = self.climb(line, 1);
    }

    /// Finds the winners from a line up to the first node that is at most `top`, and returns the
    /// last. The way up is known beforehand, so the processor fetches all its nodes at once.
    #[inline(always)]
    fn climb(&mut self, line: usize, top: usize) -> Winner<T> {
        let (mut node, mut winner) = (self.node_of(line), self.winner_of(line));
        while node > top {
            self.nodes[node] = winner;
            // A rival on the left wins a tie, as if it were a tick earlier. No due time is zero.
            let rival = self.nodes[node ^ 1];
            let is_beaten =
                { rival.time }.wrapping_sub(T::from_u64(node as u64 % 2)) < { winner.time };
            (winner, node) = (winner.or_if(is_beaten, rival), node / 2);
        }
        self.nodes[node] = winner;
        winner
    }

    /// A tournament without a branch.
    #[inline(always)]
    fn winner_of(&self, line: usize) -> Winner<T> {
        let Line(times) = &self.lines[line];
        let one = |at: usize| Winner { time: times[at], slot: at as u32 };
        let better =
            |left: Winner<T>, right: Winner<T>| left.or_if({ right.time } < { left.time }, right);
        let four = |at| better(better(one(at), one(at + 1)), better(one(at + 2), one(at + 3)));
        let Winner { time, slot } = better(four(0), four(4));
        Winner { time, slot: (line * LINE) as u32 + slot }
    }

    #[inline(always)]
    pub fn set_leaf(&mut self, slot: usize, due: T) {
        let before = replace(&mut self.lines[slot / LINE].0[slot % LINE], due);
        self.stale.note(slot / LINE, before != due);
    }

    #[inline(always)]
    pub fn repair(&mut self) {
        if self.stale.len > 0 {
            self.repair_stale();
        }
    }

    /// Each line climbs until its way meets that of the next, which goes on for both. Lines are
    /// mostly listed in order, so few nodes are visited twice.
    #[inline(never)]
    fn repair_stale(&mut self) {
        let mut line = self.stale.lines[0] as usize;
        for at in 1..take(&mut self.stale.len) {
            let next = self.stale.lines[at] as usize;
            self.stale.is_listed[line] = false;
            self.climb(line, self.node_of(line) >> (line ^ next).ilog2());
            line = next;
        }
        self.stale.is_listed[line] = false;
        self.replay(line);
    }

    /// Makes passive, as part of a batch, the slots that are due at `now`. `taken` gets them as a
    /// slot and a bit for each of its neighbours.
    #[inline]
    pub fn take_due(&mut self, now: T, mut taken: impl FnMut(usize, u64)) {
        let mut next = ({ self.root.time } == now).then_some(self.root.slot as usize);
        while let Some(slot) = next {
            let line = slot / LINE;
            let Line(times) = &mut self.lines[line];
            let due = (0..LINE).fold(0, |due, at| due | u64::from(times[at] == now) << at);
            *times = times.map(|time| select_unpredictable(time == now, T::MAX, time));
            self.stale.note(line, true);
            taken(line * LINE, due);
            next = self.next_after_line(now, line);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Stream;

    #[test]
    fn agrees_with_a_plain_list() {
        let mut rng = Stream::new(1, 0);
        for slots in [1, 8, 9, 40, 64, 300] {
            let (mut tree, mut times) = (WideTree::new(slots), vec![u64::MAX; slots]);
            for _ in 0..500 {
                let is_batch = rng.chance(0.3);
                for _ in 0..if is_batch { rng.below(30) } else { 1 } {
                    let (slot, due) = (rng.below(slots), [1, 2, 3, u64::MAX][rng.below(4)]);
                    times[slot] = due;
                    if is_batch { tree.set_leaf(slot, due) } else { tree.set(slot, due) }
                }
                tree.repair();
                let now = *times.iter().min().unwrap();
                assert_eq!(tree.earliest().0, now);
                if now == u64::MAX {
                    continue;
                }
                let due: Vec<_> = (0..slots).filter(|&slot| times[slot] == now).collect();
                assert_eq!(tree.earliest().1, due[0]);
                let start = rng.below(slots + 1);
                assert_eq!(tree.next_at(now, start), due.iter().copied().find(|&at| at >= start));
                if rng.chance(0.1) {
                    let mut taken = Vec::new();
                    tree.take_due(now, |first, bits| {
                        taken.extend(
                            (0..LINE).filter(|at| bits >> at & 1 == 1).map(|at| first + at),
                        );
                    });
                    tree.repair();
                    assert_eq!(taken, due);
                    for slot in due {
                        times[slot] = u64::MAX;
                    }
                }
            }
        }
    }
}
