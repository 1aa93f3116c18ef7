//! Sets of cells, with a bit for each index of the state array.

use alloc::{vec, vec::Vec};
use core::{iter, ops::Range};

use crate::save::Save;

/// The cells in one word of a set.
pub(super) const WORD: usize = 64;

/// A set of indices.
#[derive(Save, Clone, Debug, Default)]
pub(super) struct Bits(pub Vec<u64>);

impl Bits {
    /// An empty set with room for `len` indices.
    pub fn new(len: usize) -> Self {
        Self(vec![0; len.div_ceil(WORD)])
    }

    #[inline]
    pub fn insert(&mut self, index: usize) {
        self.0[index / WORD] |= bit(index);
    }

    pub fn insert_all(&mut self, indices: Range<usize>) {
        indices.for_each(|index| self.insert(index));
    }

    #[inline]
    pub fn contains(&self, index: usize) -> bool {
        self.0[index / WORD] & bit(index) != 0
    }

    /// The members, in rising order.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(word, &bits)| members(word, bits))
    }
}

/// The bit of `index` within its word.
#[inline]
pub(super) fn bit(index: usize) -> u64 {
    1 << (index % WORD)
}

/// The indices that the `bits` of one word stand for, in rising order.
#[inline]
pub(super) fn members(word: usize, mut bits: u64) -> impl Iterator<Item = usize> {
    iter::from_fn(move || {
        (bits != 0).then(|| {
            let lowest = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            word * WORD + lowest
        })
    })
}

/// A word with a bit for each flag, all of which are 0 or 1.
#[inline]
pub(super) fn pack(flags: &[u8; WORD]) -> u64 {
    // The product gathers the lowest bits of eight bytes in its top byte.
    let byte =
        |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |word, eight| word << 8 | byte(eight))
}
