//! Ending a run early, and knowing whose code is to blame.

use alloc::{string::String, vec::Vec};

use super::{Kernel, NO_SLOT, Setup};
use crate::{
    Context, ErrorKind,
    context::{Clock, Request},
    machinery::base::Place,
    time::Ticks,
};

/// Why a run must end after the current step.
#[derive(Clone, Debug)]
pub(crate) enum Interrupt {
    Stop,
    Fault { kind: ErrorKind, slot: usize, message: String },
    Livelock { limit: u64, suspects: Vec<usize> },
}

impl<C: Setup> Kernel<C> {
    #[cold]
    #[inline(never)]
    pub(crate) fn grant(&mut self, slot: usize, request: Request) {
        match request {
            Request::Stop => self.interrupt(Interrupt::Stop),
            Request::Fail(message) => self.fail(ErrorKind::Failed, slot, message),
        }
    }

    #[cold]
    pub(crate) fn fail(&mut self, kind: ErrorKind, slot: usize, message: String) {
        self.interrupt(Interrupt::Fault { kind, slot, message });
    }

    /// Closes the two gates that the event loop passes anyway, so it needs no test of its own.
    pub(super) fn interrupt(&mut self, interrupt: Interrupt) {
        if matches!(self.interrupt, None | Some(Interrupt::Stop)) {
            self.interrupt = Some(interrupt);
        }
        self.horizon = Ticks::ZERO;
        self.fuel.shut_off();
    }

    /// Runs code that is the caller's and no model's, so that no model is blamed if it panics.
    #[inline(always)]
    pub(crate) fn outside(&mut self, code: impl FnOnce(&mut C::Observer)) {
        let model = core::mem::replace(&mut self.current, NO_SLOT);
        code(&mut self.observer);
        self.current = model;
    }

    /// Calls a `via` function of the coupled model at `place`, which is blamed if it panics. With
    /// the payload first, a closure needs no type on its parameter.
    #[inline(always)]
    pub fn via<T, R>(&mut self, place: Place, payload: T, function: impl FnOnce(T) -> R) -> R {
        let running = (self.current, self.current_height);
        (self.current, self.current_height) = (place.first, place.height);
        let result = function(payload);
        (self.current, self.current_height) = running;
        result
    }

    /// Runs the `finalize` block of the coupled model at `place`.
    pub fn finalize_coupled(&mut self, place: Place, block: impl FnOnce(&Context<'_, C::Base>)) {
        (self.current, self.current_height) = (place.first, place.height);
        block(&Context::new(Clock::at(self.now), None));
        self.current_height = 0;
    }

    /// The model whose code is running, or was last.
    pub(crate) fn culprit(&self) -> Option<Place> {
        (self.current != NO_SLOT)
            .then_some(Place { first: self.current, height: self.current_height })
    }
}
