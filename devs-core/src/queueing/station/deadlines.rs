//! Visits that each wait for a time.

use alloc::collections::BinaryHeap;
use core::{cmp::Reverse, mem::replace};

use crate::{
    queueing::slab::Key,
    save::Save,
    time::{TimeBase, TimeIn},
};

/// Those due together come in order of arrival. Unlike `Timers` it has no index by key, which a
/// station would pay for with every job and seldom use.
#[derive(Save, Clone, Debug)]
pub(super) struct Deadlines<B: TimeBase> {
    /// The earliest stands apart, as every event reads it and it is often the only one.
    first: (TimeIn<B>, Key),
    rest: BinaryHeap<Reverse<(TimeIn<B>, Key)>>,
    len: usize,
}

impl<B: TimeBase> Deadlines<B> {
    /// Stands in `first` while there is none, and comes after any other.
    const NEVER: (TimeIn<B>, Key) = (TimeIn::INFINITY, Key::LAST);

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn next(&self) -> TimeIn<B> {
        self.first.0
    }

    #[inline(always)]
    pub fn add(&mut self, time: TimeIn<B>, key: Key) {
        self.len += 1;
        if self.len == 1 {
            self.first = (time, key);
        } else {
            let later = if (time, key) < self.first {
                replace(&mut self.first, (time, key))
            } else {
                (time, key)
            };
            self.rest.push(Reverse(later));
        }
    }

    /// Removes the earliest, if the test accepts it.
    #[inline(always)]
    pub fn pop_if(&mut self, test: impl FnOnce(TimeIn<B>, Key) -> bool) -> Option<Key> {
        let (time, key) = self.first;
        if self.len == 0 || !test(time, key) {
            return None;
        }
        self.len -= 1;
        self.first = Self::NEVER;
        if self.len > 0
            && let Some(Reverse(next)) = self.rest.pop()
        {
            self.first = next;
        }
        Some(key)
    }

    pub fn keys(&self) -> impl Iterator<Item = Key> {
        let rest = self.rest.iter().map(|Reverse((_, key))| *key);
        (self.len > 0).then_some(self.first.1).into_iter().chain(rest)
    }

    #[inline]
    pub fn clear(&mut self) {
        self.rest.clear();
        (self.first, self.len) = (Self::NEVER, 0);
    }

    pub fn retain(&mut self, keep: impl Fn(Key) -> bool) {
        self.rest.retain(|&Reverse((_, key))| keep(key));
        self.len = self.len.min(1) + self.rest.len();
        self.pop_if(|_, key| !keep(key));
    }
}

impl<B: TimeBase> Default for Deadlines<B> {
    fn default() -> Self {
        Self { first: Self::NEVER, rest: BinaryHeap::new(), len: 0 }
    }
}
