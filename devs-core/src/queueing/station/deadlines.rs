//! Visits that each wait for a time.

use crate::{
    blocks::lineup::Lineup,
    queueing::slab::Key,
    save::Save,
    time::{TimeBase, TimeIn},
};

/// Those due together come in order of arrival. Unlike `Timers` it has no index by key, which a
/// station would pay for with every job and seldom use.
#[derive(Save, Clone, Debug, Default)]
pub(super) struct Deadlines<B: TimeBase>(Lineup<(TimeIn<B>, Key)>);

impl<B: TimeBase> Deadlines<B> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn next(&self) -> TimeIn<B> {
        self.0.peek().map_or(TimeIn::INFINITY, |&(time, _)| time)
    }

    #[inline(always)]
    pub fn add(&mut self, time: TimeIn<B>, key: Key) {
        self.0.push((time, key));
    }

    /// Removes the earliest, if the test accepts it.
    #[inline(always)]
    pub fn pop_if(&mut self, test: impl FnOnce(TimeIn<B>, Key) -> bool) -> Option<Key> {
        self.0.pop_if(|&(time, key)| test(time, key)).map(|(_, key)| key)
    }

    pub fn keys(&self) -> impl Iterator<Item = Key> {
        self.0.iter().map(|&(_, key)| key)
    }

    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn retain(&mut self, keep: impl Fn(Key) -> bool) {
        self.0.retain(|&(_, key)| keep(key));
    }
}
