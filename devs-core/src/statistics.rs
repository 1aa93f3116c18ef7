//! Collectors, which gather observations during a run, and statistics, which report them.
//!
//! A collector that an atomic model holds starts with the run and is reset when the warm-up ends.
//! Reading one changes nothing. A mean of nothing is NaN, and is reported as missing.

mod collector;
pub(crate) mod containers;
mod count;
pub(crate) mod detection;
mod edges;
mod histogram;
mod level;
mod observation;
pub(crate) mod origin;
pub(crate) mod statistic;
mod summary;
mod tally;
mod totals;

pub use collector::Collector;
pub use count::Count;
pub use devs_macros::Collector;
pub use histogram::{Bin, Histogram};
pub use level::Level;
pub use observation::Observation;
pub use statistic::Statistic;
use statistic::join;
pub use summary::{Summary, Value};
pub use tally::Tally;
pub use totals::Totals;
