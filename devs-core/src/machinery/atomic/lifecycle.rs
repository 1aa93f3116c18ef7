//! An atomic model at the start of a run, the end of its warm-up, and its end.

use alloc::format;

use super::{
    Behavior, NextEvent,
    bag::{Bag, LazyBag},
    replies::show_standing_plan,
    turn::Turn,
};
use crate::{
    machinery::{
        base::Phase,
        kernel::{Due, Nowhere, Setup},
    },
    observe::Transition,
    time::{DurationIn, Ticks, TimeIn},
};

impl<M: Behavior, C: Setup<Base = M::Base>> Turn<'_, M, C> {
    pub fn start(mut self, lazy_bag: &mut LazyBag<M>) {
        *self.last = self.kernel.now;
        if M::FLAGS.timed {
            self.kernel.enroll_timer(self.slot);
        }
        self.restart_collectors(Phase::Start);
        if Self::UPDATES {
            let bag = Bag::get_or_allocate(lazy_bag);
            let next = self.call(Due::No, &mut bag.held, |model, out, cx| M::start(model, out, cx));
            self.await_instant(bag, next);
        } else {
            let plan = self.call(Due::No, &mut Nowhere, |model, out, cx| M::start(model, out, cx));
            self.resume(plan, M::initial_elapsed(self.model));
        }
        if const { M::HAS_CELLS } {
            self.kernel.allow_for_cells(M::space(self.model).map_or(0, |space| space.cells()));
        }
        self.report(Transition::Initial, self.elapsed(), lazy_bag.as_deref());
    }

    /// Plans the first event of a model that has been in its first state for `elapsed`.
    fn resume(&mut self, plan: NextEvent<M::Base>, elapsed: DurationIn<M::Base>) {
        let advance = DurationIn::<M::Base>::from_ticks(plan.ticks);
        let message = if elapsed > advance {
            format!("its initial elapsed time, {elapsed}, is above its time advance, {advance}")
        } else if !elapsed.is_finite() {
            "its initial elapsed time is infinite".into()
        } else {
            *self.last = self.kernel.now.wrapping_sub(elapsed.ticks());
            if elapsed.ticks() > self.kernel.now && !advance.is_finite() {
                self.kernel.early.insert(self.slot);
            }
            return self.plan(NextEvent { ticks: (advance - elapsed).ticks(), ..plan }, false);
        };
        self.kernel.refuse_time(self.slot, message);
    }

    #[inline(always)]
    pub fn report_restored(mut self, lazy_bag: &LazyBag<M>) {
        self.report(Transition::Initial, Ticks::ZERO, lazy_bag.as_deref());
    }

    pub fn warm_up(mut self, lazy_bag: &LazyBag<M>) {
        self.restart_collectors(Phase::WarmUp);
        self.call(Due::No, &mut Nowhere, |model, _, cx| {
            show_standing_plan(lazy_bag, cx);
            M::warm_up(model, cx);
        });
    }

    pub fn finalize(mut self, lazy_bag: &LazyBag<M>) {
        self.call(Due::No, &mut Nowhere, |model, _, cx| {
            show_standing_plan(lazy_bag, cx);
            M::finalize(model, cx);
        });
    }

    fn restart_collectors(&mut self, phase: Phase) {
        self.kernel.current = self.slot;
        M::restart_collectors(self.model, TimeIn::from_ticks(self.kernel.now), phase);
    }
}
