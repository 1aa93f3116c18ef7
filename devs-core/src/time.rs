//! Exact simulated time.
//!
//! A time is a whole number of ticks, so sums never drift. [`Time`] and [`Duration`] count
//! nanoseconds; [`TimeIn`] and [`DurationIn`] count the ticks of any [`TimeBase`]. Arithmetic that
//! would be negative, undefined or out of range panics in every build profile.
//!
//! ```
//! use devs_core::time::{Duration, Time};
//!
//! const PERIOD: Duration = Duration::from_millis(100);
//! assert_eq!(Time::ZERO + PERIOD * 25, "2.5 s".parse().unwrap());
//! assert_eq!(Duration::INFINITY - PERIOD, Duration::INFINITY);
//! ```

mod arithmetic;
mod base;
mod decimal;
mod dense;
mod fault;
mod messages;
mod parts;
mod plain;
mod resolution;
mod rounding;
mod text;
mod ticks;

pub use arithmetic::Factor;
pub use base::*;
pub use dense::{DenseDurationIn, DenseTimeIn};
pub use plain::{DurationIn, TimeIn};
pub use resolution::Resolution;
pub use rounding::Rounding;
pub(crate) use text::parse_seconds;
pub use ticks::Ticks;

/// A point in simulated time, in nanoseconds. It reaches about 584 years.
pub type Time = TimeIn<Nanos>;

/// A span of simulated time, in nanoseconds.
pub type Duration = DurationIn<Nanos>;

/// A super-dense instant, in nanoseconds.
pub type DenseTime = DenseTimeIn<Nanos>;

/// A super-dense span, in nanoseconds.
pub type DenseDuration = DenseDurationIn<Nanos>;
