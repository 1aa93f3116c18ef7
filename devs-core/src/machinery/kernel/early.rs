//! Models whose first state began before time zero.
//!
//! Such a model's last transition has a time that wraps below zero, and subtracting it from the
//! clock still gives the elapsed time. But if the model stays passive long enough, the difference
//! passes the range of the time base, and would wrap too.

use alloc::collections::BTreeSet;

use crate::{save::Save, time::Ticks};

/// The passive ones that are still in that state.
#[derive(Save, Clone, Default)]
pub(crate) struct EarlyStarts(BTreeSet<usize>);

impl EarlyStarts {
    pub fn insert(&mut self, slot: usize) {
        self.0.insert(slot);
    }

    #[inline]
    pub fn remove(&mut self, slot: usize) {
        if !self.0.is_empty() {
            self.remove_if_there(slot);
        }
    }

    /// Not inline, or the set's code would be compiled again with each model.
    fn remove_if_there(&mut self, slot: usize) {
        self.0.remove(&slot);
    }

    #[inline]
    pub fn contains(&self, slot: usize) -> bool {
        self.0.contains(&slot)
    }

    /// The time from `last` to `now` for `slot`, or infinity if that is beyond the range.
    #[inline]
    pub fn elapsed<T: Ticks>(&self, slot: usize, last: T, now: T) -> T {
        if now >= last && self.0.contains(&slot) { T::MAX } else { now.wrapping_sub(last) }
    }
}
