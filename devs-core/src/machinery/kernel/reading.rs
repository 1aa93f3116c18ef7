//! The kernel as statistics see it: read-only, and the same for every observer.

use core::cell::Cell;

use super::{EarlyStarts, Kernel, Membership, Setup, Timetable};
use crate::{
    Context,
    context::Clock,
    machinery::base::Place,
    time::{TimeBase, TimeIn},
};

/// One pass over the statistics of a tree of models.
pub struct Reading<'a, B: TimeBase> {
    now: B::Ticks,
    remaining: &'a dyn Fn(usize) -> B::Ticks,
    early: &'a EarlyStarts,
    culprit: &'a Cell<Option<Place>>,
    member: Membership,
}

impl<B: TimeBase> Reading<'_, B> {
    /// The context of the atomic model in `slot`, whose last transition was at `last`.
    pub(crate) fn atomic(&self, slot: usize, last: B::Ticks) -> Context<'static, B> {
        let cx = self.coupled(slot, 0);
        let (elapsed, remaining) =
            (self.early.elapsed(slot, last, self.now), (self.remaining)(slot));
        Context { clock: Clock { elapsed, remaining, ..cx.clock }, ..cx }
    }

    /// The context of a coupled model.
    #[must_use]
    pub fn coupled(&self, first: usize, height: usize) -> Context<'static, B> {
        self.culprit.set(Some(Place { first: self.member.number(first), height }));
        Context { member: self.member.id, ..Context::new(Clock::at(self.now), None) }
    }

    /// Lends the reading for one member of the pool that has this timetable.
    pub(crate) fn of_member<T>(
        &self,
        timetable: &Timetable<B>,
        member: Membership,
        read: impl FnOnce(&Reading<'_, B>) -> T,
    ) -> T {
        let remaining = &|slot| timetable.remaining(slot, self.now);
        read(&Reading { remaining, early: &timetable.early, member, ..*self })
    }

    pub(crate) fn now(&self) -> TimeIn<B> {
        TimeIn::from_ticks(self.now)
    }
}

impl<C: Setup> Kernel<C> {
    /// Lends a [`Reading`], which notes in `culprit` whose code is running.
    pub(crate) fn read<T>(
        &self,
        culprit: &Cell<Option<Place>>,
        read: impl FnOnce(&Reading<'_, C::Base>) -> T,
    ) -> T {
        read(&Reading {
            now: self.now,
            remaining: &|slot| self.remaining(slot),
            early: &self.early,
            culprit,
            member: self.member,
        })
    }
}
