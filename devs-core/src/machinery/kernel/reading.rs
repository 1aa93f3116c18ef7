//! The kernel as statistics see it: read-only, and the same for every observer.

use core::cell::Cell;

use super::{EarlyStarts, Kernel, Setup};
use crate::{Context, context::Clock, machinery::base::Place, time::TimeBase};

/// One pass over the statistics of a tree of models.
pub struct Reading<'a, B: TimeBase> {
    now: B::Ticks,
    remaining: &'a dyn Fn(usize) -> B::Ticks,
    early: &'a EarlyStarts,
    culprit: &'a Cell<Option<Place>>,
}

impl<B: TimeBase> Reading<'_, B> {
    /// The context of the atomic model in `slot`, whose last transition was at `last`.
    pub(crate) fn atomic(&self, slot: usize, last: B::Ticks) -> Context<'static, B> {
        self.culprit.set(Some(Place::atomic(slot)));
        let (elapsed, remaining) =
            (self.early.elapsed(slot, last, self.now), (self.remaining)(slot));
        Context::new(Clock { elapsed, remaining, ..Clock::at(self.now) }, None)
    }

    /// The context of a coupled model.
    #[must_use]
    pub fn coupled(&self, first: usize, height: usize) -> Context<'static, B> {
        self.culprit.set(Some(Place { first, height }));
        Context::new(Clock::at(self.now), None)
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
        })
    }
}
