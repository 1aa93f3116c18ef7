//! The guard against endless transitions at one time.

use alloc::vec::Vec;

use super::{Interrupt, Kernel, Setup};

/// The default limit is this many zero-delay transitions, plus a share for each atomic model and
/// for each input.
const BASE_LIMIT: u64 = 1_000_000;
const SHARE: u64 = 128;
/// The last transitions before the limit are taken one at a time, to see who makes them.
const WATCHED: u64 = 1_000;

/// The zero-delay transitions that the current time has left.
#[derive(Clone)]
pub(super) struct Fuel<T> {
    left: u64,
    /// A chain of steps returns to the run loop when no more than this is left.
    floor: u64,
    limit: u64,
    per_input: u64,
    suspects: Vec<usize>,
    suspected_at: T,
}

impl<T: Copy + Default + Eq> Fuel<T> {
    pub fn new(slots: usize, chosen: Option<u64>) -> Self {
        let limit = chosen.unwrap_or(BASE_LIMIT + SHARE * slots as u64);
        Self {
            left: limit,
            floor: WATCHED,
            limit,
            per_input: if chosen.is_some() { 0 } else { SHARE },
            suspects: Vec::new(),
            suspected_at: T::default(),
        }
    }

    #[inline(always)]
    pub fn refill(&mut self) {
        self.left = self.limit;
    }

    #[inline]
    pub fn allow_for_input(&mut self) {
        self.left = self.left.saturating_add(self.per_input);
    }

    pub fn open(&mut self) {
        self.floor = WATCHED;
    }

    pub fn shut_off(&mut self) {
        self.floor = u64::MAX;
    }

    /// Pays for one transition, unless the run loop should look at it first.
    #[inline(always)]
    pub fn burn_freely(&mut self) -> bool {
        let free = self.left > self.floor;
        if free {
            self.left -= 1;
        }
        free
    }

    #[inline]
    pub fn spend(&mut self, transitions: u64) {
        self.left = self.left.saturating_sub(transitions);
    }

    /// Whether to watch who fires. A large Parallel round may use up a small rest in one go.
    #[inline]
    pub fn is_low(&self) -> bool {
        self.left < WATCHED
    }

    #[cold]
    pub fn suspect(&mut self, now: T, slot: usize) {
        if self.suspected_at != now {
            self.suspected_at = now;
            self.suspects.clear();
        }
        self.suspects.push(slot);
    }
}

impl<C: Setup> Kernel<C> {
    /// Gives each cell of a space the share of an atomic model, unless the limit was chosen.
    pub(crate) fn allow_for_cells(&mut self, cells: usize) {
        self.fuel.limit = self.fuel.limit.saturating_add(self.fuel.per_input * cells as u64);
        self.fuel.refill();
    }

    /// Counts each change in a space's round as an event. The round itself has been counted as one.
    #[inline]
    pub(crate) fn count_changes(&mut self, changes: u64, is_without_delay: bool) {
        let more = changes.saturating_sub(1);
        self.events += more;
        // A Parallel round pays for its events when it ends.
        if C::CLASSIC && is_without_delay {
            self.fuel.spend(more);
        }
    }

    /// Pays for `transitions`, or ends the run if nothing is left.
    #[inline]
    pub(super) fn burn(&mut self, transitions: u64) -> bool {
        if self.fuel.left == 0 {
            self.give_up();
            return false;
        }
        self.fuel.spend(transitions);
        true
    }

    #[cold]
    fn give_up(&mut self) {
        let mut suspects = core::mem::take(&mut self.fuel.suspects);
        if self.fuel.suspected_at != self.now {
            suspects.clear();
        }
        suspects.extend(self.schedule.due_now().chain(self.rounds.waiting()));
        suspects.sort_unstable();
        suspects.dedup();
        self.interrupt(Interrupt::Livelock { limit: self.fuel.limit, suspects });
    }
}
