//! Collectors, which gather observations during a run, and statistics, which report them.
//!
//! A collector that is a field of an atomic model starts with the run and is reset when the
//! warm-up ends. Reading one changes nothing. A mean of nothing is NaN, and is reported as missing.

mod count;
mod edges;
mod histogram;
mod level;
mod observation;
pub(crate) mod statistic;
mod summary;
mod tally;

use alloc::boxed::Box;
use alloc::vec::Vec;

pub use count::Count;
pub use histogram::{Bin, Histogram};
pub use level::Level;
pub use observation::Observation;
pub use statistic::Statistic;
use statistic::join;
pub use summary::{Summary, Value};
pub use tally::Tally;

use crate::time::{Nanos, TimeBase, TimeIn};

/// Gathers observations. The simulator calls these methods on each such field of an atomic model.
pub trait Collector<B: TimeBase = Nanos> {
    /// The run starts.
    fn start(&mut self, now: TimeIn<B>);

    /// The warm-up ends: forget the past, and keep what describes the present.
    fn reset(&mut self, now: TimeIn<B>);
}

macro_rules! collections {
    ($($collection:ty $(where $length:ident)?),*) => {$(
        impl<B: TimeBase, C: Collector<B> $(, const $length: usize)?> Collector<B> for $collection {
            fn start(&mut self, now: TimeIn<B>) {
                self.iter_mut().for_each(|collector| collector.start(now));
            }

            fn reset(&mut self, now: TimeIn<B>) {
                self.iter_mut().for_each(|collector| collector.reset(now));
            }
        }
    )*};
}

collections!([C; N] where N, Vec<C>, Box<[C]>, Option<C>);

macro_rules! maps {
    ($($(#[$attribute:meta])* $map:ty,)*) => {$(
        $(#[$attribute])*
        impl<B: TimeBase, K, C: Collector<B>> Collector<B> for $map {
            fn start(&mut self, now: TimeIn<B>) {
                self.values_mut().for_each(|collector| collector.start(now));
            }

            fn reset(&mut self, now: TimeIn<B>) {
                self.values_mut().for_each(|collector| collector.reset(now));
            }
        }
    )*};
}

maps! {
    alloc::collections::BTreeMap<K, C>,
    #[cfg(feature = "std")]
    std::collections::HashMap<K, C>,
}
