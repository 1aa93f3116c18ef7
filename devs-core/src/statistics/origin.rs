//! When the running simulation began to measure: at its start, or at the end of its warm-up.
//!
//! A `Level` that a model makes during the run needs that time, and `Level::default()` is told
//! nothing. So a simulation leaves it with the thread while its models run.

pub(crate) use imp::{origin, with_origin};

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

    pub fn with_origin<B: TimeBase, T>(_: TimeIn<B>, code: impl FnOnce() -> T) -> T {
        code()
    }
}
