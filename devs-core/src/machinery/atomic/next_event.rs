//! What a transition says about the model's next event.

use crate::{
    Context,
    time::{DenseDurationIn, DenseTimeIn, DurationIn, Ticks, TimeBase},
};

/// A time advance, or in the update style an instant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct NextEvent<B: TimeBase> {
    pub(super) ticks: B::Ticks,
    pub(super) counter: u64,
}

impl<B: TimeBase> NextEvent<B> {
    pub const NEVER: Self = Self { ticks: Ticks::MAX, counter: 0 };
    /// A time advance of zero.
    pub(super) const AT_ONCE: Self = Self { ticks: Ticks::ZERO, counter: 0 };
}

/// What `time_advance` and the handler style's handlers may return.
#[diagnostic::on_unimplemented(
    message = "this method returns `{Self}`, which is not a simulated duration on the time base `{B}`",
    label = "not a duration of this model",
    note = "return the prelude's `Duration`, such as `Duration::from_secs_f64(1.5)`; `use std::time::Duration` hides it",
    note = "a model with `#[time_base(B)]` returns `DurationIn<B>`"
)]
pub trait TimeAdvance<B: TimeBase> {
    const DENSE: bool;

    fn next_event(self) -> NextEvent<B>;
}

#[diagnostic::do_not_recommend]
impl<B: TimeBase> TimeAdvance<B> for DurationIn<B> {
    const DENSE: bool = false;

    #[inline(always)]
    fn next_event(self) -> NextEvent<B> {
        NextEvent { ticks: self.ticks(), counter: 0 }
    }
}

#[diagnostic::do_not_recommend]
impl<B: TimeBase> TimeAdvance<B> for DenseDurationIn<B> {
    const DENSE: bool = true;

    #[inline(always)]
    fn next_event(self) -> NextEvent<B> {
        NextEvent { ticks: self.real().ticks(), counter: self.counter() }
    }
}

/// What the update style's methods return.
#[diagnostic::on_unimplemented(
    message = "this method returns `{Self}`, but the update style returns the next instant on the time base `{B}`",
    label = "not a super-dense instant of this model",
    note = "return a `DenseTime`, such as `cx.instant() + DenseDuration::STEP` or `DenseTime::INFINITY`"
)]
pub trait Instant<B: TimeBase> {
    fn next_event(self) -> NextEvent<B>;
}

#[diagnostic::do_not_recommend]
impl<B: TimeBase> Instant<B> for DenseTimeIn<B> {
    #[inline(always)]
    fn next_event(self) -> NextEvent<B> {
        NextEvent { ticks: self.real().ticks(), counter: self.counter() }
    }
}

/// Asks for the time advance, unless the kernel will ask later, or the transition has failed and
/// left a state that has none.
#[inline(always)]
pub fn plan_after<B: TimeBase>(
    cx: &Context<'_, B>,
    advance: impl FnOnce() -> NextEvent<B>,
) -> NextEvent<B> {
    if cx.plans_late || cx.has_failed() { NextEvent::NEVER } else { advance() }
}
