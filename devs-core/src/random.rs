//! Repeatable randomness.
//!
//! Each atomic model draws from its own [`Stream`], `cx.rng()`. A [`Distribution`] is a value that
//! can be a parameter, so that `exponential(2s)` can become `uniform(1s, 3s)` on the command line.

mod distribution;
mod family;
mod stream;

pub use distribution::Distribution;
pub use stream::Stream;
