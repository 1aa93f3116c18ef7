//! The clock and the plans in a snapshot. The schedule's trees are not kept but filled anew.

use super::{EarlyStarts, Kernel, NO_SLOT, Setup, TicksOf, Walk};
use crate::{save::Save, time::Ticks};

/// When a slot is next due.
#[derive(Save)]
enum Plan {
    Never,
    /// Its time advance is zero.
    AtOnce,
    After(u128),
}

impl Walk<'_> {
    /// Takes in a count of ticks.
    pub(crate) fn ticks<T: Ticks>(&mut self, ticks: &mut T) {
        *ticks = T::from_u128(self.count(ticks.to_u128())).unwrap_or(T::MAX);
    }

    // These are not generic, so that they are not compiled again for each model.

    fn count(&mut self, count: u128) -> u128 {
        self.through(count)
    }

    pub(crate) fn flag(&mut self, flag: bool) -> bool {
        self.through(flag)
    }

    fn plan(&mut self, plan: Plan) -> Plan {
        self.through(plan)
    }

    fn history(&mut self, events: &mut u64, early: &mut EarlyStarts) {
        self.value(events);
        self.value(early);
    }
}

impl<C: Setup> Kernel<C> {
    /// Takes in all that the kernel holds between two steps. To be restored, it must have started.
    pub fn walk(&mut self, slots: usize, walk: &mut Walk<'_>) {
        let mut now = self.now;
        walk.ticks(&mut now);
        walk.history(&mut self.events, &mut self.early);
        let is_restoring = walk.is_restoring();
        if is_restoring {
            for slot in 0..slots {
                self.schedule.due_now.remove(slot);
                self.schedule.cancel(slot);
            }
            self.move_to(now);
        }
        for slot in 0..slots {
            match walk.plan(self.plan_of(slot)) {
                Plan::AtOnce if is_restoring => self.schedule.due_now.insert(slot),
                Plan::After(delay) if is_restoring => {
                    let delay = Ticks::from_u128(delay).unwrap_or(Ticks::MAX);
                    self.schedule.tree.set(slot, now.saturating_add(delay));
                }
                _ => {}
            }
        }
        if C::HAS_POOLS {
            walk.value(&mut self.next_number);
            self.walk_members_shares(walk);
        }
        self.budget.walk(walk);
        if C::DENSE {
            self.rounds.walk(walk);
        }
    }

    fn plan_of(&self, slot: usize) -> Plan {
        match self.schedule.tree.due(slot) {
            _ if self.schedule.due_now.contains(slot) => Plan::AtOnce,
            due if due == TicksOf::<C>::MAX => Plan::Never,
            due => Plan::After(self.until(due).to_u128()),
        }
    }

    /// Keeps from the observer, or tells it again, what happens.
    pub(crate) fn set_muted(&mut self, is_muted: bool) {
        // The observer is told nothing while a panic is held back, and no slot has this number.
        self.panicked = is_muted.then_some(NO_SLOT);
    }
}
