//! A binary winner tree for a few slots, which is updated without a branch.
//!
//! A key holds a time above a slot, so the smallest key is the next event with its tie already
//! broken. The time is an offset from an origin that follows the clock, so no range is lost.
//! Only slots that can wait for a finite time have a leaf.

use core::hint::{cold_path, select_unpredictable};

const SLOT_BITS: u32 = 8;
pub const MAX_SLOTS: usize = 1 << SLOT_BITS;
/// The key of a passive slot.
const NEVER: u64 = u64::MAX;
/// The offset of every finite time that is too far from the origin to be told apart.
const FAR: u64 = (NEVER >> SLOT_BITS) - 1;

#[derive(Clone)]
pub struct PackedTree {
    origin: u64,
    /// The root is at 1, and the children of `n` are at `2n` and `2n + 1`.
    keys: [u64; 2 * MAX_SLOTS],
    due: [u64; MAX_SLOTS],
    /// For a slot that has no leaf, that of the next slot that has one.
    leaf_of: [u8; MAX_SLOTS],
    enrolled: usize,
    /// The slot after the last that has a leaf.
    end: usize,
}

impl PackedTree {
    pub fn new(origin: u64) -> Self {
        Self { origin, keys: [NEVER; _], due: [u64::MAX; _], leaf_of: [0; _], enrolled: 0, end: 0 }
    }

    /// Gives `slot` a leaf. Slots must come in rising order.
    pub fn enroll(&mut self, slot: usize) {
        self.leaf_of[self.end..=slot].fill(self.enrolled as u8);
        (self.enrolled, self.end) = (self.enrolled + 1, slot + 1);
    }

    #[inline(always)]
    pub fn due(&self, slot: usize) -> u64 {
        self.due[slot % MAX_SLOTS]
    }

    #[inline(always)]
    pub fn earliest(&self) -> (u64, usize) {
        let key = self.keys[1];
        if key >> SLOT_BITS < FAR {
            (self.origin + (key >> SLOT_BITS), key as usize % MAX_SLOTS)
        } else if key == NEVER {
            (u64::MAX, 0)
        } else {
            self.scan()
        }
    }

    #[inline(always)]
    pub fn first_at(&self, now: u64) -> Option<usize> {
        let key = self.keys[1];
        (key >> SLOT_BITS == now - self.origin).then_some(key as usize % MAX_SLOTS)
    }

    /// The first slot at or after `start` that is due at `now`, which is the earliest time.
    #[inline(always)]
    pub fn next_at(&self, now: u64, start: usize, leaves: usize) -> Option<usize> {
        let mut node = leaves + usize::from(*self.leaf_of[..self.end].get(start)?);
        loop {
            // Climb to the largest subtree that starts here. If it has none, try the next.
            node >>= node.trailing_zeros();
            let key = self.keys[node];
            if key >> SLOT_BITS == now - self.origin {
                return Some(key as usize % MAX_SLOTS);
            }
            node += 1;
            if node.is_power_of_two() {
                return None;
            }
        }
    }

    #[inline(always)]
    pub fn move_to(&mut self, now: u64, leaves: usize) {
        if now - self.origin >= FAR {
            self.move_origin(now, leaves);
        }
    }

    /// `leaves` is a power of two, and a constant once this is inlined.
    #[inline(always)]
    pub fn set(&mut self, slot: usize, due: u64, leaves: usize) {
        let slot = slot % MAX_SLOTS;
        self.due[slot] = due;
        let offset = due - self.origin;
        let key = if due == u64::MAX {
            NEVER
        } else if offset < FAR {
            offset << SLOT_BITS | slot as u64
        } else {
            cold_path();
            FAR << SLOT_BITS
        };
        // The new key takes longest to compute. So the smallest of the other keys on the way up is
        // found without it, and the processor can work on both at once.
        let smaller = |a: u64, b: u64| select_unpredictable(a < b, a, b);
        let (mut node, mut rival) = (leaves + usize::from(self.leaf_of[slot]) % leaves, NEVER);
        self.keys[node] = key;
        for _ in 0..leaves.ilog2() {
            rival = smaller(rival, self.keys[node ^ 1]);
            node /= 2;
            self.keys[node] = smaller(key, rival);
        }
    }

    #[cold]
    #[inline(never)]
    fn scan(&self) -> (u64, usize) {
        self.due.iter().copied().zip(0..).min().unwrap_or((u64::MAX, 0))
    }

    #[cold]
    #[inline(never)]
    fn move_origin(&mut self, now: u64, leaves: usize) {
        self.origin = now;
        for slot in 0..MAX_SLOTS {
            if self.due[slot] != u64::MAX {
                self.set(slot, self.due[slot], leaves);
            }
        }
    }
}
