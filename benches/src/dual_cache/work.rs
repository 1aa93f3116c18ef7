//! The rates, seeds and draws that every contestant shares.

use devs_core::prelude::Duration;
use rand::{Rng, SeedableRng};
use rand_distr::Exp1;
use rand_xoshiro::Xoshiro256PlusPlus;

pub const CLIENTS: usize = 8;

/// A stream of exponential delays.
#[cfg_attr(feature = "peers", derive(serde::Serialize, serde::Deserialize))]
pub struct Delays {
    rng: Xoshiro256PlusPlus,
    mean: f64,
}

impl Delays {
    fn new(seed: usize, rate: f64) -> Self {
        Self { rng: Xoshiro256PlusPlus::seed_from_u64(seed as u64), mean: rate.recip() }
    }

    pub fn source(client: usize) -> Self {
        Self::new(4 * client, 2.0)
    }

    pub fn queue(client: usize) -> Self {
        Self::new(4 * client + 1, 10.0)
    }

    pub fn fast() -> Self {
        Self::new(32, 60.0)
    }

    pub fn slow() -> Self {
        Self::new(33, 20.0)
    }

    #[inline]
    pub fn seconds(&mut self) -> f64 {
        self.rng.sample::<f64, _>(Exp1) * self.mean
    }

    #[inline]
    pub fn duration(&mut self) -> Duration {
        Duration::from_secs_f64(self.seconds())
    }

    #[inline]
    pub fn ticks(&mut self) -> u64 {
        crate::nanoseconds(self.seconds())
    }
}

/// A stream of cache look-ups.
#[cfg_attr(feature = "peers", derive(serde::Serialize, serde::Deserialize))]
pub struct Lookups {
    rng: Xoshiro256PlusPlus,
    chance: f64,
}

impl Lookups {
    fn new(seed: usize, chance: f64) -> Self {
        Self { rng: Xoshiro256PlusPlus::seed_from_u64(seed as u64), chance }
    }

    pub fn exact(client: usize) -> Self {
        Self::new(4 * client + 2, 0.3)
    }

    pub fn partial(client: usize) -> Self {
        Self::new(4 * client + 3, 0.5)
    }

    #[inline]
    pub fn hit(&mut self) -> bool {
        self.rng.random::<f64>() < self.chance
    }
}

/// The count and the sum of the response times.
#[derive(Default)]
#[cfg_attr(feature = "peers", derive(serde::Serialize, serde::Deserialize))]
pub struct Responses {
    count: u64,
    seconds: f64,
}

impl Responses {
    #[inline]
    pub fn add_seconds(&mut self, seconds: f64) {
        self.count += 1;
        self.seconds += seconds;
    }

    #[inline]
    pub fn add_ticks(&mut self, ticks: u64) {
        self.add_seconds(ticks as f64 * 1e-9);
    }

    pub fn mean(&self) -> f64 {
        self.seconds / self.count as f64
    }
}
