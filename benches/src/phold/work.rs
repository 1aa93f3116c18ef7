//! The draws and the ring that every contestant shares.

use rand::{Rng, RngCore, SeedableRng};
use rand_distr::Exp1;
use rand_xoshiro::Xoshiro256PlusPlus;

pub const WAYS: usize = 4;

/// One cell's stream. A cell draws a delay when a token arrives, and a way when one leaves.
pub struct Draws(Xoshiro256PlusPlus);

impl Draws {
    pub fn new(cell: usize) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(cell as u64))
    }

    #[inline]
    pub fn seconds(&mut self) -> f64 {
        self.0.sample(Exp1)
    }

    #[inline]
    pub fn ticks(&mut self) -> u64 {
        crate::nanoseconds(self.seconds())
    }

    #[inline]
    pub fn way(&mut self) -> usize {
        (self.0.next_u64() >> 62) as usize
    }
}

#[inline]
pub fn neighbour(cell: usize, way: usize, cells: usize) -> usize {
    let ahead = cell + [cells - 2, cells - 1, 1, 2][way];
    if ahead < cells { ahead } else { ahead - cells }
}

/// What the tokens that end in `cell` add to the result. Every sum of these is exact.
pub fn score(cell: usize, tokens: usize) -> f64 {
    (tokens as u64 * ((cell as u64).pow(2) % 1_000_003)) as f64
}
