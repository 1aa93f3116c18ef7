//! Visits that each wait for a time.

use alloc::collections::BinaryHeap;
use core::cmp::Reverse;

use crate::{
    queueing::slab::Key,
    time::{TimeBase, TimeIn},
};

/// Those due together come in order of arrival. Unlike `Timers` it has no index by key, which a
/// station would pay for with every job and seldom use.
#[derive(Clone, Debug, Default)]
pub(super) struct Deadlines<B: TimeBase>(BinaryHeap<Reverse<(TimeIn<B>, Key)>>);

impl<B: TimeBase> Deadlines<B> {
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn add(&mut self, time: TimeIn<B>, key: Key) {
        self.0.push(Reverse((time, key)));
    }

    #[inline]
    pub fn next(&self) -> TimeIn<B> {
        self.0.peek().map_or(TimeIn::INFINITY, |Reverse((time, _))| *time)
    }

    /// Removes the earliest, if the test accepts it.
    #[inline]
    pub fn pop_if(&mut self, test: impl FnOnce(TimeIn<B>, Key) -> bool) -> Option<Key> {
        let &Reverse((time, key)) = self.0.peek()?;
        test(time, key).then(|| {
            self.0.pop();
            key
        })
    }

    pub fn keys(&self) -> impl Iterator<Item = Key> {
        self.0.iter().map(|Reverse((_, key))| *key)
    }

    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn retain(&mut self, keep: impl Fn(Key) -> bool) {
        self.0.retain(|&Reverse((_, key))| keep(key));
    }
}
