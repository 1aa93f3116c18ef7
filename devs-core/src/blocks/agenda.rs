//! Items that each wait for a time of their own.

use core::cmp::Ordering;

use super::lineup::Lineup;
use crate::{
    save::Save,
    time::{DurationIn, TimeBase, TimeIn},
};

/// Gives items back when they are due; those due together, in the order in which they came.
#[derive(Save, Clone, Debug)]
pub(super) struct Agenda<T, B: TimeBase> {
    entries: Lineup<Entry<T, B>>,
    added: u64,
}

impl<T, B: TimeBase> Agenda<T, B> {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    pub(super) fn add(&mut self, due: TimeIn<B>, item: T) {
        self.entries.push(Entry { key: (due, self.added), item });
        self.added += 1;
    }

    #[inline(always)]
    pub(super) fn take_due(&mut self, now: TimeIn<B>) -> Option<T> {
        self.entries.pop_if(|entry| entry.key.0 <= now).map(|entry| entry.item)
    }

    #[inline(always)]
    pub(super) fn until_next(&self, now: TimeIn<B>) -> DurationIn<B> {
        self.entries.peek().map_or(DurationIn::INFINITY, |entry| entry.key.0 - now)
    }
}

impl<T, B: TimeBase> Default for Agenda<T, B> {
    fn default() -> Self {
        Self { entries: Lineup::default(), added: 0 }
    }
}

#[derive(Save, Clone, Debug)]
struct Entry<T, B: TimeBase> {
    key: (TimeIn<B>, u64),
    item: T,
}

impl<T, B: TimeBase> Ord for Entry<T, B> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key.cmp(&other.key)
    }
}

impl<T, B: TimeBase> PartialOrd for Entry<T, B> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T, B: TimeBase> PartialEq for Entry<T, B> {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl<T, B: TimeBase> Eq for Entry<T, B> {}
