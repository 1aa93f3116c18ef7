//! What every block needs to end a transition.

use alloc::string::String;

use crate::{
    Context,
    time::{DurationIn, Ticks, TimeBase, TimeIn},
};

/// A value, or why the run cannot go on.
pub(super) type Checked<T = ()> = Result<T, String>;

/// The time until `due`. An error ends the run, which adds the time and the block's path.
#[inline]
pub(super) fn until<B: TimeBase>(due: Checked<TimeIn<B>>, cx: &mut Context<B>) -> DurationIn<B> {
    match due {
        Ok(due) => due - cx.now(),
        Err(message) => {
            cx.fail(message);
            DurationIn::INFINITY
        }
    }
}

pub(super) const fn one_tick<B: TimeBase>() -> DurationIn<B> {
    DurationIn::from_ticks(Ticks::ONE)
}
