//! Two schedules for the 18 timers. Both are winner trees, whose keys hold the time above the
//! timer's number.

use crate::dual_cache::work::CLIENTS;

// Timers 0 to 7 are the clients' queues, then come the proxy's two and, from 16, the sources.
pub const SLOW: usize = CLIENTS;
pub const FAST: usize = CLIENTS + 1;
pub const SOURCES: usize = 16;
pub const IDLE: u64 = u64::MAX;
const TIMER_BITS: u32 = 5;
const LEAVES: usize = 1 << TIMER_BITS;

/// With `SPLIT`, it knows the model: the queues and the sources each have a tree of eight, and
/// the proxy's timers, which change most often, have none. Without, it is one tree of 32.
pub struct Timers<const SPLIT: bool>([u64; 2 * LEAVES]);

impl<const SPLIT: bool> Timers<SPLIT> {
    pub fn new() -> Self {
        Self([IDLE; 2 * LEAVES])
    }

    #[inline(always)]
    pub fn set(&mut self, timer: usize, time: u64) {
        if !SPLIT {
            self.climb(timer, time, TIMER_BITS);
        } else if timer & CLIENTS == 0 {
            self.climb(timer, time, CLIENTS.ilog2());
        } else {
            self.climb(timer, time, 0);
        }
    }

    #[inline(always)]
    fn climb(&mut self, timer: usize, time: u64, levels: u32) {
        let mut key = time << TIMER_BITS | timer as u64;
        let mut node = LEAVES + timer % LEAVES;
        for _ in 0..levels {
            self.0[node] = key;
            key = key.min(self.0[node ^ 1]);
            node /= 2;
        }
        self.0[node] = key;
    }

    /// The earliest timer and its time.
    #[inline(always)]
    pub fn first(&self) -> (usize, u64) {
        let leaf = |timer: usize| self.0[LEAVES + timer];
        let eight_from = |timer: usize| self.0[(LEAVES + timer) / CLIENTS];
        let key = if SPLIT {
            eight_from(0).min(eight_from(SOURCES)).min(leaf(SLOW).min(leaf(FAST)))
        } else {
            self.0[1]
        };
        (key as usize % LEAVES, key >> TIMER_BITS)
    }
}
