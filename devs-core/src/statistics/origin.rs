//! When the running simulation began to measure: at its start, or at the end of its warm-up.
//!
//! A `Level` that a model makes during the run needs that time, and `Level::default()` is told
//! nothing. So a simulation leaves it with the thread while its models run. While a member
//! of a pool runs, it is no earlier than that member's birth.

pub(crate) use imp::{origin, origin_ticks, replace_origin_ticks, with_origin};

#[cfg(feature = "std")]
mod imp {
    use core::cell::Cell;

    use crate::time::{Nanos, Resolution, Ticks, TimeBase, TimeIn};

    std::thread_local! {
        static ORIGIN: Cell<(u128, Resolution)> = const { Cell::new((0, Nanos::TICK)) };
    }

    /// Zero outside a simulation.
    #[inline]
    pub fn origin<B: TimeBase>() -> TimeIn<B> {
        let (count, tick) = ORIGIN.get();
        TimeIn::at_or_before(count, tick)
    }

    /// In the ticks of the running simulation.
    #[inline]
    pub fn origin_ticks() -> u128 {
        ORIGIN.get().0
    }

    #[inline]
    pub fn replace_origin_ticks(count: u128) -> u128 {
        ORIGIN.replace((count, ORIGIN.get().1)).0
    }

    /// `code` must not unwind. It may run a simulation of its own.
    #[inline]
    pub fn with_origin<B: TimeBase, T>(origin: TimeIn<B>, code: impl FnOnce() -> T) -> T {
        let outer = ORIGIN.replace((origin.ticks().to_u128(), B::TICK));
        let result = code();
        ORIGIN.set(outer);
        result
    }
}

/// Without `std`, a thread has no storage of its own.
#[cfg(not(feature = "std"))]
mod imp {
    use crate::time::{TimeBase, TimeIn};

    pub fn origin<B: TimeBase>() -> TimeIn<B> {
        TimeIn::ZERO
    }

    pub fn origin_ticks() -> u128 {
        0
    }

    pub fn replace_origin_ticks(_: u128) -> u128 {
        0
    }

    pub fn with_origin<B: TimeBase, T>(_: TimeIn<B>, code: impl FnOnce() -> T) -> T {
        code()
    }
}
