//! What `devs-ode` needs to stand between the kernel and a continuous model's handlers.
//!
//! To the kernel each step of the solver is an event. The handlers must not see those, so the
//! solver keeps their plan and their elapsed time itself.

use super::NextEvent;
use crate::{
    Context,
    context::Clock,
    time::{Ticks, TimeBase},
};

/// So many ticks, or infinity if they are beyond the range.
fn saturated<B: TimeBase>(ticks: u128) -> B::Ticks {
    Ticks::from_u128(ticks).unwrap_or(Ticks::MAX)
}

/// The ticks until a planned event, if there is one.
pub fn delay_of<B: TimeBase>(plan: NextEvent<B>) -> Option<u128> {
    (plan.ticks != Ticks::MAX).then(|| plan.ticks.to_u128())
}

pub fn plan_of<B: TimeBase>(delay: Option<u128>) -> NextEvent<B> {
    NextEvent { ticks: delay.map_or(Ticks::MAX, saturated::<B>), counter: 0 }
}

/// Sets what `cx.elapsed()` and `cx.remaining()` give.
pub fn set_clock<B: TimeBase>(cx: &mut Context<'_, B>, elapsed: u128, remaining: Option<u128>) {
    (cx.clock.elapsed, cx.clock.remaining) =
        (saturated::<B>(elapsed), plan_of::<B>(remaining).ticks);
}

pub(super) fn context_at<B: TimeBase>(ticks: u128) -> Context<'static, B> {
    Context::new(Clock::at(saturated::<B>(ticks)), None)
}
