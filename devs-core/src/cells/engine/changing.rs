//! The first half of a round: the changes that are due happen.

use alloc::{boxed::Box, vec::Vec};
use core::mem;

use super::{Engine, Stage};
use crate::{
    cells::{
        Rule,
        bits::{WORD, bit, members},
        pending::{Entry, sort_as_planned},
        rule::TicksOf,
        sorting::in_order,
        threads::{self, Job},
    },
    time::Ticks,
};

impl<R: Rule<D, M>, const D: usize, M> Engine<R, D, M> {
    /// Makes the changes that are due, adds their outputs to the outbox, and returns their number.
    #[inline(never)]
    pub fn change(&mut self, now: TicksOf<R>) -> usize {
        let is_first = self.stage == Stage::BeforeFirstRound;
        // Under Classic DEVS an input may come before the first round. Its change comes after it.
        let mut due = 0;
        while !is_first
            && self.pending.next_time() == now
            && let Some(entry) = self.pending.pop()
        {
            due += entry.changes.len();
            self.due.push(entry);
        }
        if !R::INERTIAL {
            sort_as_planned(&mut self.due);
        }
        self.waking
            .begin(is_first || due.saturating_mul(self.tuning.dense_share) >= self.layout.len);
        self.threads = self.tuning.threads_for(if is_first { self.layout.count() } else { due });
        self.stage = Stage::Later;
        if is_first {
            self.open();
        }

        let splits =
            !self.keeps_plans() && !Self::HAS_OUTPUTS && self.waking.is_dense && self.threads > 1;
        let changes =
            if splits && self.change_on_threads() { due } else { self.change_in_order(now) };
        if self.waking.is_dense && changes > 0 {
            self.copy_changed_cells();
        }
        if Self::HAS_OUTPUTS && !self.outbox.is_sorted_by_key(|&(index, _)| index) {
            let order = in_order(self.outbox.iter().map(|&(index, _)| (0, index)));
            self.outbox = order.map(|at| self.outbox[at].clone()).collect();
        }
        changes
    }

    /// Begins a round that has inputs, but in which nothing is due.
    pub fn change_nothing(&mut self) {
        self.waking.begin(false);
    }

    /// In the first round, every cell counts as changed.
    #[cold]
    fn open(&mut self) {
        self.stage = Stage::FirstRound;
        self.waking.changed.clone_from(&self.layout.cells);
        let mut outputs = Vec::new();
        for index in self.layout.cells.iter().take_while(|_| Self::HAS_OUTPUTS) {
            self.culprit = Some(index);
            self.rule.output(self.layout.position(index), &self.states[index], &mut outputs);
            self.outbox.extend(outputs.drain(..).map(|output| (index as u32, output)));
        }
        self.culprit = None;
    }

    #[inline(always)]
    fn change_in_order(&mut self, now: TicksOf<R>) -> usize {
        let keeps_plans = self.keeps_plans();
        let Self { rule, layout, states, targets, arrivals, outbox, waking, culprit, due, .. } =
            self;
        let (mut changes, mut outputs) = (0, Vec::new());
        if !R::INERTIAL {
            due.reverse();
        }
        while let Some(entry) = due.pop() {
            entry.changes.for_each(|index, mut change| {
                if R::INERTIAL {
                    if arrivals[index] != now {
                        return;
                    }
                    // It may have been replaced by another that is due at the same time.
                    change = targets[index].clone();
                }
                changes += 1;
                if Self::HAS_OUTPUTS {
                    *culprit = Some(index);
                    rule.output(layout.position(index), &change, &mut outputs);
                    outbox.extend(outputs.drain(..).map(|output| (index as u32, output)));
                    *culprit = None;
                }
                R::apply(&mut states[index], change);
                // Once its last change has happened, a cell's plan is its state.
                if R::INERTIAL || keeps_plans && [now, Ticks::MAX].contains(&arrivals[index]) {
                    (targets[index], arrivals[index]) = (states[index].clone(), Ticks::MAX);
                }
                if waking.is_dense {
                    return waking.changed.insert(index);
                }
                waking.listed.push(index as u32);
                waking.wake_watchers(index, R::NEIGHBOURS.len());
                if layout.copied.contains(index) {
                    layout.for_copies(index, &mut |copy| {
                        states[copy] = states[index].clone();
                        waking.wake_watchers(copy, R::NEIGHBOURS.len());
                    });
                }
            });
        }
        changes
    }

    /// Returns `false`, and does nothing, unless the changes that are due lie one after another, as
    /// do those of the tiles of one round.
    #[inline(never)]
    fn change_on_threads(&mut self) -> bool {
        let mut pairs = self.due.iter().zip(self.due.iter().skip(1));
        if !pairs.all(|(one, next)| one.changes.words().end <= next.changes.words().start) {
            return false;
        }
        let (mut states, mut changed) = (&mut self.states[..], &mut self.waking.changed.0[..]);
        let (mut jobs, mut next_word) = (Vec::<Job>::new(), 0);
        for Entry { changes: due, .. } in self.due.drain(..) {
            let first = mem::replace(&mut next_word, due.words().end);
            let words = next_word - first;
            let states = states.split_off_mut(..words * WORD).expect("a change is in the array");
            let changed = changed.split_off_mut(..words).expect("a change is in the array");
            jobs.push(Box::new(move || {
                due.for_each(|index, change| {
                    R::apply(&mut states[index - first * WORD], change);
                    changed[index / WORD - first] |= bit(index);
                });
            }));
        }
        threads::run(jobs, self.threads);
        true
    }

    /// After the changes of a dense round, brings the copies in the border up to date.
    #[inline(never)]
    fn copy_changed_cells(&mut self) {
        let Self { layout, states, waking, .. } = self;
        for (word, &copied) in
            layout.copied.0.iter().enumerate().filter(|(_, copied)| **copied != 0)
        {
            for index in members(word, copied & waking.changed.0[word]) {
                layout.for_copies(index, &mut |copy| {
                    states[copy] = states[index].clone();
                    waking.changed.insert(copy);
                });
            }
        }
    }
}
