//! The clock and the schedule, shared by every model of one simulation.
//!
//! Each atomic model has a slot, numbered depth first. The kernel knows slots and times; generated
//! code knows the models and the routes between them.

mod action;
mod agenda;
mod classic;
mod livelock;
mod parallel;
mod reading;
mod report;
mod schedule;
mod slot_set;

use alloc::{format, string::String, vec::Vec};
use core::marker::PhantomData;

pub use self::{
    action::{Action, Phase, Step},
    classic::first_by_rule,
    reading::Reading,
};
use self::{agenda::Agenda, livelock::Fuel, schedule::Schedule, slot_set::SlotSet};
use crate::{
    Context, ErrorKind, Model,
    context::{Clock, Request},
    description::Place,
    observe::Observer,
    time::{DenseTimeIn, DurationIn, Ticks, TimeBase, TimeIn},
};

/// In place of a slot: there is none.
pub const NO_SLOT: usize = usize::MAX;

/// How simultaneous events are treated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Formalism {
    Classic,
    Parallel,
    SuperDense,
}

/// All that the kernel is specialised for.
pub trait Setup {
    type Base: TimeBase;
    type Observer: Observer<Self::Base>;
    const FORMALISM: Formalism;
    /// The number of slots, if no `Vec` has a say in it.
    const SLOTS: Option<usize>;
    /// How many of them can wait for a finite time.
    const TIMERS: usize;
    /// Whether some model waits for the end of a Parallel round to make its transition.
    const SETTLES: bool;

    const OBSERVED: bool = <Self::Observer as Observer<Self::Base>>::ACTIVE;
    const CLASSIC: bool = matches!(Self::FORMALISM, Formalism::Classic);
    const DENSE: bool = matches!(Self::FORMALISM, Formalism::SuperDense);
}

/// The setup for the top model `M` and the observer `O`.
pub(crate) struct Top<M, O>(PhantomData<(M, O)>);

impl<M: Model, O: Observer<M::Base>> Setup for Top<M, O> {
    type Base = M::Base;
    type Observer = O;
    const FORMALISM: Formalism = match M::SHAPE.formalism {
        Some(formalism) => formalism,
        None => Formalism::Classic,
    };
    const SLOTS: Option<usize> = M::SHAPE.slots;
    const TIMERS: usize = M::SHAPE.timers;
    const SETTLES: bool = M::SHAPE.settles || O::ACTIVE;
}

pub(crate) type TicksOf<C> = <<C as Setup>::Base as TimeBase>::Ticks;

/// The state of a run, apart from the models.
pub struct Kernel<C: Setup> {
    pub(crate) now: TicksOf<C>,
    /// Internal and confluent transitions so far.
    pub(crate) events: u64,
    /// The slot whose code is running, to blame if it panics.
    pub(crate) current: usize,
    /// Above 0 while it is a coupled model's code.
    current_height: usize,
    /// The slot whose message is on its way, for the observer.
    pub(crate) sender: Option<usize>,
    pub(crate) interrupt: Option<Interrupt>,
    pub(crate) observer: C::Observer,
    /// Classic steps follow one another without a pause until this time.
    horizon: TicksOf<C>,
    fuel: Fuel<TicksOf<C>>,
    schedule: Schedule<C>,
    /// The slots of this Parallel round that have yet to fire.
    imminent: SlotSet,
    /// The slots of this Parallel round that have yet to make their transition.
    unsettled: SlotSet,
    /// How many inputs wait for a model that has yet to fire. While none do, no bag is looked at.
    pub(crate) waiting: usize,
    agenda: Agenda,
}

/// What the compiler knows about a slot that is being planned, and so need not be looked up.
#[derive(Clone, Copy)]
pub(crate) struct Known {
    /// Its model may wait for a finite time.
    pub is_timed: bool,
    /// It has no earlier plan to take back.
    pub is_unplanned: bool,
}

/// Why a run must end after the current step.
#[derive(Clone, Debug)]
pub(crate) enum Interrupt {
    Stop,
    Fault { kind: ErrorKind, slot: usize, message: String },
    Livelock { limit: u64, suspects: Vec<usize> },
}

impl<C: Setup> Kernel<C> {
    pub(crate) fn new(
        slots: usize,
        start: TicksOf<C>,
        livelock_limit: Option<u64>,
        observer: C::Observer,
    ) -> Self {
        let in_rounds = if C::CLASSIC { 0 } else { slots };
        Self {
            now: start,
            events: 0,
            current: NO_SLOT,
            current_height: 0,
            sender: None,
            interrupt: None,
            observer,
            horizon: start,
            fuel: Fuel::new(slots, livelock_limit),
            schedule: Schedule::new(slots, start),
            imminent: SlotSet::new(in_rounds),
            unsettled: SlotSet::new(in_rounds),
            waiting: 0,
            agenda: Agenda::new(if C::DENSE { slots } else { 0 }),
        }
    }

    /// The number of the current round, which only super-dense time counts.
    #[inline(always)]
    pub(crate) fn round(&self) -> u64 {
        if C::DENSE { self.agenda.round() } else { 0 }
    }

    #[inline]
    pub(crate) fn instant(&self) -> DenseTimeIn<C::Base> {
        DenseTimeIn::new(TimeIn::from_ticks(self.now), self.round())
    }

    /// The time of the next planned event.
    #[inline]
    pub(crate) fn next_time(&self) -> TicksOf<C> {
        if self.schedule.has_due_now() || (C::DENSE && self.agenda.next_round().is_some()) {
            self.now
        } else {
            self.schedule.earliest().0
        }
    }

    #[inline(always)]
    pub(crate) fn move_to(&mut self, time: TicksOf<C>) {
        self.now = time;
        self.fuel.refill();
        self.schedule.move_to(time);
        if C::DENSE {
            self.agenda.restart();
        }
    }

    /// Notes at the start that `slot` may wait for a finite time.
    pub(crate) fn enroll_timer(&mut self, slot: usize) {
        self.schedule.enroll(slot);
    }

    /// The time until the planned event of `slot`.
    #[inline(always)]
    pub(crate) fn remaining(&self, slot: usize) -> TicksOf<C> {
        if self.schedule.is_due_now(slot) || (C::DENSE && self.agenda.holds(slot)) {
            return Ticks::ZERO;
        }
        let due = self.schedule.due(slot);
        if due == Ticks::MAX { due } else { due.wrapping_sub(self.now) }
    }

    /// Plans the next event of `slot` after `delay`. In super-dense time its output comes
    /// `counter` instants after that, and its transition in the next.
    #[inline(always)]
    pub(crate) fn plan(&mut self, slot: usize, delay: TicksOf<C>, counter: u64, known: Known) {
        let (due, is_possible) = if delay == Ticks::ZERO {
            (self.now, true)
        } else if !known.is_timed {
            (Ticks::MAX, delay == Ticks::MAX)
        } else if C::CLASSIC {
            // The next step waits for this sum, so it is kept free of the test.
            let is_never = delay == Ticks::MAX;
            let fits = is_never || delay < TicksOf::<C>::MAX.wrapping_sub(self.now);
            (if is_never { delay } else { self.now.wrapping_add(delay) }, fits)
        } else {
            // A round plans many models, and which of them go passive cannot be foreseen.
            let due = self.now.saturating_add(delay);
            (due, (due == Ticks::MAX) == (delay == Ticks::MAX))
        };
        if !is_possible {
            return self.refuse_delay(slot, delay);
        }
        if C::DENSE {
            self.plan_round(slot, due, counter);
        } else if delay == Ticks::ZERO {
            self.schedule.add_due_now(slot);
            if known.is_timed && !known.is_unplanned {
                self.schedule.cancel(slot);
            }
        } else {
            if !known.is_unplanned {
                self.schedule.remove_due_now(slot);
            }
            if known.is_timed {
                self.schedule.set(slot, due);
            }
        }
    }

    #[inline]
    fn plan_round(&mut self, slot: usize, due: TicksOf<C>, counter: u64) {
        let passed = if due == self.now { self.round() } else { 0 };
        match passed.checked_add(counter).and_then(|round| round.checked_add(1)) {
            Some(round) => self.plan_instant(slot, due, round),
            None => self.fail(ErrorKind::Time, slot, "the super-dense counter overflows".into()),
        }
    }

    /// Plans the next transition of `slot` for a super-dense instant.
    #[inline]
    pub(crate) fn plan_instant(&mut self, slot: usize, time: TicksOf<C>, round: u64) {
        let today = time == self.now;
        self.schedule.set(slot, if today { Ticks::MAX } else { time });
        self.agenda.plan(slot, round, today);
    }

    /// The round of the last transition of `slot`.
    #[inline(always)]
    pub(crate) fn last_round(&mut self, slot: usize) -> &mut u64 {
        self.agenda.last_round(slot)
    }

    #[cold]
    #[inline(never)]
    fn refuse_delay(&mut self, slot: usize, delay: TicksOf<C>) {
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
        self.fail(ErrorKind::Time, slot, message);
    }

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
    fn interrupt(&mut self, interrupt: Interrupt) {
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

impl<C: Setup<Observer: Clone>> Clone for Kernel<C> {
    fn clone(&self) -> Self {
        Self {
            interrupt: self.interrupt.clone(),
            observer: self.observer.clone(),
            fuel: self.fuel.clone(),
            schedule: self.schedule.clone(),
            imminent: self.imminent.clone(),
            unsettled: self.unsettled.clone(),
            agenda: self.agenda.clone(),
            ..*self
        }
    }
}
