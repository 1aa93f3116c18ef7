//! What every block needs to end a transition.

use alloc::{boxed::Box, string::ToString};
use core::fmt;

use crate::{
    Context,
    context::Failure,
    time::{DurationIn, Ticks, TimeBase, TimeIn},
};

/// A value, or why the run cannot go on. With a box, the result fits in registers.
pub(super) type Checked<T = ()> = Result<T, Box<Failure>>;

#[cold]
pub(super) fn fault(message: fmt::Arguments<'_>) -> Box<Failure> {
    Box::new(Failure::Message(message.to_string()))
}

/// The time until `due`. An error ends the run, which adds the time and the block's path.
#[inline(always)]
pub(super) fn until<B: TimeBase>(due: Checked<TimeIn<B>>, cx: &mut Context<B>) -> DurationIn<B> {
    match due {
        Ok(due) => due - cx.now(),
        Err(fault) => {
            core::hint::cold_path();
            cx.end_with(fault);
            DurationIn::INFINITY
        }
    }
}

pub(super) const fn one_tick<B: TimeBase>() -> DurationIn<B> {
    DurationIn::from_ticks(Ticks::ONE)
}
