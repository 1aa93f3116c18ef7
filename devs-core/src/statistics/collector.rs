//! What is started with the run and reset when the warm-up ends.

use alloc::string::String;

use crate::time::{DurationIn, Nanos, TimeBase, TimeIn};

/// Gathers observations. The simulator calls these methods on each one that an atomic model holds.
///
/// Tuples and the standard containers of collectors are collectors. So are numbers, text and
/// times, so that they can stand beside one; they keep their values. Derive it for a struct or an
/// enum that holds collectors:
///
/// ```
/// use devs_core::prelude::*;
/// use devs_core::statistics::Collector;
///
/// #[derive(Collector, Default)]
/// struct Desk {
///     wait: Tally,
///     tickets: u32,
/// }
///
/// let mut desk = Desk { tickets: 7, ..Desk::default() };
/// desk.wait.add(2.5);
/// desk.reset(Time::from_secs(60));
/// assert_eq!((desk.wait.count(), desk.tickets), (0, 7));
/// ```
pub trait Collector<B: TimeBase = Nanos> {
    /// The run starts.
    fn start(&mut self, now: TimeIn<B>);

    /// The warm-up ends: forget the past, and keep what describes the present.
    fn reset(&mut self, now: TimeIn<B>);
}

macro_rules! plain_data {
    ($($plain:ty $(where $base:ident)?),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<B: TimeBase $(, $base: TimeBase)?> Collector<B> for $plain {
            fn start(&mut self, _: TimeIn<B>) {}

            fn reset(&mut self, _: TimeIn<B>) {}
        }
    )*};
}

plain_data!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64);
plain_data!((), bool, char, &str, String, TimeIn<C> where C, DurationIn<C> where C);
