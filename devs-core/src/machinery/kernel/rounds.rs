//! Super-dense time: which slot is due in which round of the current tick.
//!
//! Round `r` makes the transitions of the instant `(now, r)`, and first delivers what was sent in
//! the instant before it.

use alloc::{collections::BinaryHeap, vec, vec::Vec};
use core::cmp::Reverse;

use super::{NO_SLOT, Setup, Walk, slot_set::SlotSet};
use crate::save::Save;

#[derive(Clone)]
pub(super) struct Rounds {
    round: u64,
    entries: Vec<Entry>,
    /// Each plan as a round and a slot. One that is replaced stays, and is dropped when it comes up.
    queue: BinaryHeap<Reverse<(u64, usize)>>,
}

#[derive(Save, Clone, Copy, Default)]
struct Entry {
    due_round: u64,
    last_round: u64,
    /// Whether `due_round` is a round of the current tick.
    in_this_tick: bool,
    /// Whether it was planned in an earlier tick.
    has_waited: bool,
}

impl Rounds {
    pub fn new(slots: usize) -> Self {
        Self { round: 0, entries: vec![Entry::default(); slots], queue: BinaryHeap::new() }
    }

    #[inline]
    pub fn round(&self) -> u64 {
        self.round
    }

    #[inline]
    pub fn restart(&mut self) {
        self.round = 0;
    }

    #[inline]
    pub fn last_round(&mut self, slot: usize) -> &mut u64 {
        &mut self.entries[slot].last_round
    }

    #[inline]
    pub fn holds(&self, slot: usize) -> bool {
        self.entries[slot].in_this_tick
    }

    #[inline]
    pub fn next_round(&self) -> Option<u64> {
        self.queue.peek().map(|&Reverse((round, _))| round)
    }

    #[inline]
    pub fn plan(&mut self, slot: usize, round: u64, in_this_tick: bool) {
        let entry = &mut self.entries[slot];
        if in_this_tick && !(entry.in_this_tick && entry.due_round == round) {
            self.queue.push(Reverse((round, slot)));
        }
        (entry.due_round, entry.in_this_tick) = (round, in_this_tick);
        entry.has_waited = !in_this_tick;
    }

    /// Moves to the next round that has anything to do. `slots` comes with the slots whose tick
    /// has come, and is left with those that are due in that round.
    ///
    /// Returns `None` if all of them waited for a real delay, and otherwise how many did.
    pub fn begin_round(
        &mut self,
        slots: &mut SlotSet<impl Setup>,
        input_round: Option<u64>,
    ) -> Option<u64> {
        self.enter_tick(slots);
        let input_round = input_round.map(|round| round.max(self.round + 1));
        self.round = self.next_round().into_iter().chain(input_round).min().unwrap_or(self.round);
        self.take_due(slots)
    }

    /// Takes in the slots whose tick has come.
    pub fn enter_tick(&mut self, slots: &mut SlotSet<impl Setup>) {
        while slots.first() != NO_SLOT {
            let entry = &mut self.entries[slots.first()];
            entry.in_this_tick = true;
            self.queue.push(Reverse((entry.due_round, slots.first())));
            slots.remove_first();
        }
    }

    /// Gives `slots` those that are due in this round, and returns what `begin_round` does.
    pub fn take_due(&mut self, slots: &mut SlotSet<impl Setup>) -> Option<u64> {
        let (mut delayed, mut due) = (0, 0);
        while let Some(&Reverse((round, slot))) = self.queue.peek()
            && round == self.round
        {
            self.queue.pop();
            if self.is_current(round, slot) {
                self.entries[slot].in_this_tick = false;
                delayed += u64::from(self.entries[slot].has_waited);
                due += 1;
                slots.insert(slot);
            }
        }
        (delayed < due).then_some(delayed)
    }

    /// Trades all but the current round.
    #[inline]
    pub fn swap(&mut self, other: &mut Self) {
        core::mem::swap(&mut self.entries, &mut other.entries);
        core::mem::swap(&mut self.queue, &mut other.queue);
    }

    /// Gives `slot` the past and the plan that `old_slot` has in `old`.
    #[inline]
    pub fn adopt(&mut self, slot: usize, old: &Self, old_slot: usize) {
        self.put(slot, old.entries[old_slot]);
    }

    /// Takes in one slot. To be restored, it must have no plan yet.
    pub fn walk_slot(&mut self, slot: usize, walk: &mut Walk<'_>) {
        let entry = walk.through(self.entries[slot]);
        if walk.is_restoring() {
            self.put(slot, entry);
        }
    }

    #[inline]
    fn put(&mut self, slot: usize, entry: Entry) {
        self.entries[slot] = entry;
        if entry.in_this_tick {
            self.queue.push(Reverse((entry.due_round, slot)));
        }
    }

    #[inline]
    pub fn due_round(&self, slot: usize) -> u64 {
        self.entries[slot].due_round
    }

    /// Makes [`Self::next_round`] true again after plans have changed.
    pub fn drop_outdated(&mut self) {
        while let Some(&Reverse((round, slot))) = self.queue.peek()
            && !self.is_current(round, slot)
        {
            self.queue.pop();
        }
    }

    /// The slots that are due in the next round.
    pub fn waiting(&self) -> impl Iterator<Item = usize> {
        (self.queue.iter())
            .filter(|&&Reverse((round, slot))| {
                Some(round) == self.next_round() && self.is_current(round, slot)
            })
            .map(|&Reverse((_, slot))| slot)
    }

    /// Saves or restores it between two rounds.
    pub fn walk(&mut self, walk: &mut Walk<'_>) {
        walk.value(&mut self.round);
        self.entries.iter_mut().for_each(|entry| walk.value(entry));
        if walk.is_restoring() {
            let due = self.entries.iter().zip(0..).filter(|(entry, _)| entry.in_this_tick);
            self.queue = due.map(|(entry, slot)| Reverse((entry.due_round, slot))).collect();
        }
    }

    fn is_current(&self, round: u64, slot: usize) -> bool {
        self.entries[slot].in_this_tick && self.entries[slot].due_round == round
    }
}
