//! xoshiro256++, by Blackman and Vigna. It is written out because a saved run needs its state,
//! which `rand_xoshiro` keeps to itself. The tests compare the two.

use crate::save::Save;

#[derive(Save, Clone, Debug, PartialEq, Eq)]
pub(super) struct Xoshiro256PlusPlus {
    s: [u64; 4],
}

const GOLDEN_GAMMA: u64 = 0x9e37_79b9_7f4a_7c15;

/// The output of SplitMix64 in the state `state`.
#[inline]
pub(super) fn split_mix(state: u64) -> u64 {
    let mixed = state.wrapping_add(GOLDEN_GAMMA);
    let mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    mixed ^ (mixed >> 31)
}

impl Xoshiro256PlusPlus {
    /// Its state is the first four outputs of SplitMix64, as its authors advise.
    #[inline]
    pub fn seeded(seed: u64) -> Self {
        let output = |step: u64| split_mix(seed.wrapping_add(step.wrapping_mul(GOLDEN_GAMMA)));
        Self { s: [output(0), output(1), output(2), output(3)] }
    }

    #[inline]
    pub fn next_u64(&mut self) -> u64 {
        let [a, b, c, d] = self.s;
        let (c_a, d_b) = (c ^ a, d ^ b);
        self.s = [a ^ d_b, b ^ c_a, c_a ^ b << 17, d_b.rotate_left(45)];
        a.wrapping_add(d).rotate_left(23).wrapping_add(a)
    }
}
