//! Models whose first state began before time zero.
//!
//! Such a model's last transition has a time that wraps below zero, and subtracting it from the
//! clock still gives the elapsed time. But if the model stays passive long enough, the difference
//! passes the range of the time base, and would wrap too.

use alloc::vec::Vec;

use crate::{save::Save, time::Ticks};

/// For each slot up to the last such model, whether it is passive and still in that state.
#[derive(Save, Clone, Default)]
pub(crate) struct EarlyStarts(Vec<bool>);

impl EarlyStarts {
    pub fn insert(&mut self, slot: usize) {
        self.0.resize(self.0.len().max(slot + 1), false);
        self.0[slot] = true;
    }

    #[inline]
    pub fn remove(&mut self, slot: usize) {
        if let Some(is_early) = self.0.get_mut(slot) {
            *is_early = false;
        }
    }

    #[inline]
    pub fn contains(&self, slot: usize) -> bool {
        self.0.get(slot) == Some(&true)
    }

    /// The time from `last` to `now` for `slot`, or infinity if that is beyond the range.
    #[inline]
    pub fn elapsed<T: Ticks>(&self, slot: usize, last: T, now: T) -> T {
        if now >= last && self.contains(slot) { T::MAX } else { now.wrapping_sub(last) }
    }
}
