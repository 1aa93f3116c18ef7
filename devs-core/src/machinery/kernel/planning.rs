//! From a time advance to a place in the schedule.

use alloc::format;

use super::{Kernel, Setup, TicksOf};
use crate::time::{DurationIn, Ticks, TimeBase};

/// What the caller knows about a slot, mostly as constants, and so need not be looked up.
#[derive(Clone, Copy)]
pub(crate) struct Known {
    /// Its model may wait for a finite time.
    pub is_timed: bool,
    /// It may be among the slots that are due now.
    pub may_be_due_now: bool,
    /// Several models fire in this round.
    pub is_crowded: bool,
}

impl<C: Setup> Kernel<C> {
    /// Notes at the start that `slot` may wait for a finite time.
    pub(crate) fn enroll_timer(&mut self, slot: usize) {
        self.schedule.tree.enroll(slot);
    }

    /// The time until the planned event of `slot`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn remaining(&self, slot: usize) -> TicksOf<C> {
        if self.schedule.due_now.contains(slot) || (C::DENSE && self.rounds.holds(slot)) {
            return Ticks::ZERO;
        }
        self.until(self.schedule.tree.due(slot))
    }

    /// The time from now to `due`, which may be infinity.
    #[inline(always)]
    pub(crate) fn until(&self, due: TicksOf<C>) -> TicksOf<C> {
        if due == Ticks::MAX { due } else { due.wrapping_sub(self.now) }
    }

    /// Plans the next event of `slot` after `delay`. In super-dense time its output comes
    /// `counter` instants after that, and its transition in the next. `may_be_random` is asked
    /// only about a delay that ends past the end of time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn plan(
        &mut self,
        slot: usize,
        delay: TicksOf<C>,
        counter: u64,
        known: Known,
        may_be_random: impl FnOnce() -> bool,
    ) {
        let (due, is_possible) = if delay == Ticks::ZERO {
            (self.now, true)
        } else if !known.is_timed {
            (Ticks::MAX, delay == Ticks::MAX)
        } else if !known.is_crowded {
            // The processor needs this sum before it can start the next step, so the test for
            // overflow runs beside the sum and not before it.
            let is_never = delay == Ticks::MAX;
            let fits = is_never || delay < TicksOf::<C>::MAX.wrapping_sub(self.now);
            (if is_never { delay } else { self.now.wrapping_add(delay) }, fits)
        } else {
            // This round plans many models, and a branch on which go passive would be mispredicted.
            let due = self.now.saturating_add(delay);
            (due, (due == Ticks::MAX) == (delay == Ticks::MAX))
        };
        if !is_possible {
            if known.is_timed && may_be_random() {
                return self.plan_never(slot, known);
            }
            return self.refuse_delay(slot, delay);
        }
        if C::DENSE {
            self.plan_round(slot, due, counter);
        } else if delay == Ticks::ZERO {
            self.schedule.due_now.insert(slot);
            // A later time may stay in the tree, as the clock cannot reach it before the slot has
            // fired and planned again. Often it then plans that very time.
            if known.is_timed && self.schedule.tree.due(slot) == self.now {
                self.schedule.cancel(slot);
            }
        } else {
            if known.may_be_due_now {
                self.schedule.due_now.remove(slot);
            }
            if known.is_timed {
                self.schedule.tree.set_in(known.is_crowded, slot, due);
            }
        }
    }

    /// Turns the counter of a super-dense time advance into the round of the transition.
    #[inline]
    fn plan_round(&mut self, slot: usize, due: TicksOf<C>, counter: u64) {
        let passed = if due == self.now { self.round() } else { 0 };
        match passed.checked_add(counter).and_then(|round| round.checked_add(1)) {
            Some(round) => self.plan_instant(slot, due, round),
            None => self.refuse_time(slot, "the super-dense counter overflows".into()),
        }
    }

    /// Plans the next transition of `slot` for a super-dense instant.
    #[inline]
    pub(crate) fn plan_instant(&mut self, slot: usize, time: TicksOf<C>, round: u64) {
        let in_this_tick = time == self.now;
        self.schedule.tree.set(slot, if in_this_tick { Ticks::MAX } else { time });
        self.rounds.plan(slot, round, in_this_tick);
    }

    /// The round of the last transition of `slot`.
    #[inline(always)]
    pub(crate) fn last_round(&mut self, slot: usize) -> &mut u64 {
        self.rounds.last_round(slot)
    }

    /// A random delay that ends past the end of time is chance, not a mistake.
    #[cold]
    #[inline(never)]
    fn plan_never(&mut self, slot: usize, known: Known) {
        self.plan(slot, Ticks::MAX, 0, known, bool::default);
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn refuse_elapsed(&mut self, slot: usize) {
        let message = format!(
            "time overflows: its initial elapsed time and the run so far are together longer than \
             `{}` can count; give it a shorter `initial_elapsed`, or choose a coarser time base",
            C::Base::NAME
        );
        self.refuse_time(slot, message);
    }

    #[cold]
    #[inline(never)]
    fn refuse_delay(&mut self, slot: usize, delay: TicksOf<C>) {
        // Left at this time, a model that has just fired would pass for a tie and fire again.
        if !C::CLASSIC && self.schedule.tree.due(slot) == self.now {
            self.withdraw(slot);
        }
        let overflows = self.now.saturating_add(delay) == Ticks::MAX;
        let (delay, base) = (DurationIn::<C::Base>::from_ticks(delay), C::Base::NAME);
        let message = if overflows {
            format!(
                "time overflows: a time advance of {delay} ends past the last time that `{base}` \
                 can count; return `INFINITY` for never, or choose a coarser time base"
            )
        } else {
            format!("its time advance is {delay}, though it is written as `ZERO` or `INFINITY`")
        };
        self.refuse_time(slot, message);
    }
}
