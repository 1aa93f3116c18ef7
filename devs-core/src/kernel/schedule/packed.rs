//! A binary winner tree for a few slots, which is updated without a branch.
//!
//! A key holds a time above a slot, so the smallest key is the next event with its tie already
//! broken. The time is an offset from an origin that follows the clock, so no range is lost.
//! Every method takes the number of leaves, a power of two and a constant once inlined.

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
}

impl PackedTree {
    pub fn new(origin: u64) -> Self {
        Self { origin, keys: [NEVER; _], due: [u64::MAX; _] }
    }

    #[inline(always)]
    pub fn due(&self, slot: usize) -> u64 {
        self.due[slot % MAX_SLOTS]
    }

    #[inline(always)]
    pub fn earliest(&self, leaves: usize) -> (u64, usize) {
        let root = self.keys[1];
        if root >> SLOT_BITS < FAR {
            (self.origin + (root >> SLOT_BITS), root as usize % MAX_SLOTS)
        } else if root == NEVER {
            (u64::MAX, 0)
        } else {
            self.scan(leaves)
        }
    }

    #[inline(always)]
    pub fn first_at(&self, now: u64) -> Option<usize> {
        let root = self.keys[1];
        (root >> SLOT_BITS == now - self.origin).then_some(root as usize % MAX_SLOTS)
    }

    #[inline(always)]
    pub fn move_to(&mut self, now: u64, leaves: usize) {
        if now - self.origin >= FAR {
            self.move_origin(now, leaves);
        }
    }

    #[inline(always)]
    pub fn set(&mut self, slot: usize, due: u64, leaves: usize) {
        let slot = slot % leaves;
        self.due[slot] = due;
        let offset = (due - self.origin).min(FAR);
        let mut key = if due == u64::MAX { NEVER } else { offset << SLOT_BITS | slot as u64 };
        let mut node = leaves + slot;
        for _ in 0..leaves.ilog2() {
            self.keys[node] = key;
            key = key.min(self.keys[node ^ 1]);
            node /= 2;
        }
        self.keys[1] = key;
    }

    #[cold]
    fn scan(&self, leaves: usize) -> (u64, usize) {
        self.due.iter().copied().zip(0..leaves).min().unwrap_or((u64::MAX, 0))
    }

    #[cold]
    fn move_origin(&mut self, now: u64, leaves: usize) {
        self.origin = now;
        for slot in 0..leaves {
            self.set(slot, self.due[slot], leaves);
        }
    }
}
