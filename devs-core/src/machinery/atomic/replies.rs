//! Handlers that take the outbox.
//!
//! In DEVS only a model that is due can send. So the bag holds what a handler sends, its *replies*,
//! and the plan that it returns, the *standing plan*, while the model is scheduled with no delay.
//! At that event the replies leave and the standing plan is scheduled. If that plan is itself zero,
//! the planned event is the same event, so replying never puts it off.

use alloc::vec::Vec;

use super::{
    Behavior, Inbox, Interface, NextEvent,
    bag::{Bag, LazyBag},
    outbox::Departure,
    turn::{Out, Turn},
};
use crate::{
    Context,
    machinery::{
        kernel::{Destination, Due, Setup},
        outline::port::{AnyPort, Selector},
    },
    time::Ticks,
};

type Replies<M> = Vec<<M as Interface>::Output>;

/// The plan that follows the replies, if any wait to leave.
#[inline(always)]
fn standing_plan<M: Behavior>(lazy_bag: &LazyBag<M>) -> Option<NextEvent<M::Base>> {
    if const { !M::FLAGS.sends_on_input } {
        return None;
    }
    lazy_bag.as_ref().filter(|bag| !bag.held.is_empty()).map(|bag| bag.next)
}

/// Makes `cx.remaining()` tell of the model's own plan, and not of the event for its replies.
#[inline(always)]
pub(super) fn show_standing_plan<M: Behavior>(
    lazy_bag: &LazyBag<M>,
    cx: &mut Context<'_, M::Base>,
) {
    if let Some(plan) = standing_plan(lazy_bag) {
        cx.clock.remaining = plan.ticks;
    }
}

impl<M: Behavior, C: Setup<Base = M::Base>> Turn<'_, M, C> {
    #[inline(always)]
    pub fn reply_to<K: Selector>(&mut self, bag: &mut Bag<M>, input: M::Input) {
        self.reply(
            &mut bag.held,
            &mut bag.next,
            #[inline(always)]
            |model, out, cx| M::handle::<K>(model, input, out, cx),
        );
    }

    #[inline(always)]
    pub fn reply_to_bag(&mut self, bag: &mut Bag<M>) {
        let Bag { arrivals, inbox, held, next, .. } = bag;
        if const { M::FLAGS.takes_bag } {
            self.reply(
                held,
                next,
                #[inline(always)]
                |model, out, cx| M::external(model, inbox, out, cx),
            );
            inbox.clear();
        } else {
            for input in arrivals.drain(..) {
                self.reply(
                    held,
                    next,
                    #[inline(always)]
                    |model, out, cx| M::handle::<AnyPort>(model, input, out, cx),
                );
            }
        }
    }

    #[inline(always)]
    fn reply(
        &mut self,
        replies: &mut Replies<M>,
        standing: &mut NextEvent<M::Base>,
        handler: impl FnOnce(
            &mut M,
            &mut Out<'_, M, C, Replies<M>>,
            &mut Context<'_, M::Base>,
        ) -> NextEvent<M::Base>,
    ) {
        self.check_elapsed();
        let remaining = (!replies.is_empty()).then_some(standing.ticks);
        *standing = self.call(
            Due::No,
            replies,
            #[inline(always)]
            |model, out, cx| {
                cx.clock.remaining = remaining.unwrap_or(cx.clock.remaining);
                handler(model, out, cx)
            },
        );
        if self.kernel.is_leaver(self.slot, !replies.is_empty()) {
            *standing = NextEvent::NEVER;
        }
        self.conclude(Due::No, if replies.is_empty() { *standing } else { NextEvent::AT_ONCE });
    }

    /// If this event is for the replies alone, schedules the standing plan and returns `true`.
    #[inline(always)]
    pub fn resume_standing_plan(&mut self, lazy_bag: &LazyBag<M>) -> bool {
        let Some(mut plan) = standing_plan(lazy_bag).filter(|&plan| plan != NextEvent::AT_ONCE)
        else {
            return false;
        };
        // No time has passed since it was made, but one super-dense instant has.
        if plan.ticks == Ticks::ZERO {
            plan.counter -= 1;
        }
        self.plan(plan, C::CLASSIC);
        true
    }

    #[inline(always)]
    pub fn release_replies(
        &mut self,
        lazy_bag: &mut LazyBag<M>,
        departure: &mut Departure<'_, impl Destination<C, M::Output>>,
    ) {
        if const { M::FLAGS.sends_on_input }
            && let Some(bag) = lazy_bag
        {
            departure.release(self.kernel, &mut bag.held);
        }
    }
}
