//! Repeatable randomness.
//!
//! Each atomic model draws from its own [`Stream`], `cx.rng()`. A [`Distribution`] is a value that
//! can be a parameter, so that `exponential(2s)` can become `uniform(1s, 3s)` on the command line.
//!
//! A stream also implements `RngCore` of [`rand_core`] 0.9, so any distribution written for `rand`
//! 0.9 can draw from it. That version is part of this crate's public API.

mod distribution;
mod family;
mod generator;
mod quantity;
mod stream;

pub use distribution::Distribution;
pub use quantity::Quantity;
/// The version of `rand_core` whose `RngCore` a [`Stream`] implements: that of `rand` 0.9.
pub use rand_core;
pub use stream::Stream;
