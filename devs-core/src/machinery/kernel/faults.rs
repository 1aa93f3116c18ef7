//! Ending a run early, and knowing whose code is to blame.
//!
//! Within one step, the models' methods run in one order with an observer and in another without.
//! The error must be the same, so it is never simply the first thing that went wrong.

use alloc::{boxed::Box, string::String, vec, vec::Vec};

use super::{Kernel, Membership, NO_SLOT, Setup};
use crate::{
    Context, ErrorKind,
    context::{Clock, Failure, Record, Request},
    machinery::base::{Panic, Place},
    time::TimeIn,
};

/// Why a run must end after the current step.
#[derive(Clone, Debug)]
pub(crate) enum Interrupt {
    Stop,
    /// All that went wrong in the step, apart from a panic.
    Faults(Vec<Fault>),
    Livelock {
        limit: u64,
        suspects: Vec<usize>,
    },
}

/// Whether the model's planned event has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Due {
    Yes,
    No,
}

/// An error of the atomic model in `slot`.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub kind: ErrorKind,
    pub slot: usize,
    pub message: String,
    /// The slots of the models in a deadlock, whose paths the kernel does not know.
    pub members: Box<[usize]>,
    due: Due,
}

impl Fault {
    fn new(kind: ErrorKind, slot: usize, message: String, due: Due) -> Self {
        Self { kind, slot, message, members: Box::default(), due }
    }

    /// The one to report. A sender's failure is the likely cause of its receivers', so it goes first.
    pub fn foremost(faults: Vec<Self>) -> Option<Self> {
        faults.into_iter().min_by_key(|fault| (fault.due, fault.slot))
    }
}

/// A sender's panic that waits while the messages that it had already sent are delivered.
pub(crate) struct DeferredPanic {
    panic: Panic,
    culprit: Place,
}

impl<C: Setup> Kernel<C> {
    /// Acts on a model's calls of `cx.stop()`, `cx.fail(..)` and `cx.record(..)`.
    #[cold]
    #[inline(never)]
    #[expect(clippy::boxed_local, reason = "the box is opened here, and not in every transition")]
    pub(crate) fn grant(&mut self, slot: usize, due: Due, request: Box<Request>) {
        let Request { stop, leave, failure, records } = *request;
        let slot = self.number(slot);
        if C::HAS_POOLS && leave {
            self.member.leaver = slot;
        }
        for datum in records {
            let time = TimeIn::from_ticks(self.now);
            self.records.push(Record { time, atomic: slot, member: String::new(), datum });
        }
        match failure {
            Some(Failure::Message(message)) => {
                self.add_fault(Fault::new(ErrorKind::Failed, slot, message, due));
            }
            Some(Failure::Deadlock(members)) => {
                let fault = Fault::new(ErrorKind::Deadlock, slot, String::new(), due);
                self.add_fault(Fault { members, ..fault });
            }
            None if stop => self.interrupt(Interrupt::Stop),
            None => {}
        }
    }

    /// Ends the run because the model in `slot` asks for a time that cannot be.
    #[cold]
    pub(crate) fn refuse_time(&mut self, slot: usize, message: String) {
        self.refuse(ErrorKind::Time, self.number(slot), message);
    }

    /// Ends the run because of the atomic model with this number.
    #[cold]
    pub(crate) fn refuse(&mut self, kind: ErrorKind, number: usize, message: String) {
        self.add_fault(Fault::new(kind, number, message, Due::No));
    }

    fn add_fault(&mut self, fault: Fault) {
        match &mut self.interrupt {
            Some(Interrupt::Faults(faults)) => faults.push(fault),
            _ => self.interrupt(Interrupt::Faults(vec![fault])),
        }
    }

    /// Ends the run after the current step. An error outranks a request to stop.
    pub(super) fn interrupt(&mut self, interrupt: Interrupt) {
        if matches!(self.interrupt, None | Some(Interrupt::Stop)) {
            self.interrupt = Some(interrupt);
        }
        self.pause_after_step();
    }

    /// Holds a panic back in an observed run, which delivers late. Without an observer the
    /// receivers would have run already, and one of them might have panicked first.
    ///
    /// The observer is told nothing more.
    #[cold]
    pub(crate) fn defer(&mut self, panic: Panic) -> DeferredPanic {
        let Some(culprit) = self.culprit() else { panic.resume() };
        (self.panicked, self.current_height) = (Some(culprit.first), 0);
        DeferredPanic { panic, culprit }
    }

    #[cold]
    pub(crate) fn resume(&mut self, DeferredPanic { panic, culprit }: DeferredPanic) -> ! {
        (self.current, self.current_height) = (culprit.first, culprit.height);
        self.member = Membership::NONE;
        panic.resume()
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
        block(&Context { member: self.member_id(), ..Context::new(Clock::at(self.now), None) });
        self.current_height = 0;
    }

    /// The model whose code is running, or was last.
    pub(crate) fn culprit(&self) -> Option<Place> {
        (self.current != NO_SLOT)
            .then_some(Place { first: self.number(self.current), height: self.current_height })
    }
}
