//! The clock and the schedule, shared by every model of one simulation.
//!
//! Each atomic model has a slot, numbered depth first. The kernel knows slots and times; generated
//! code knows the models and the routes between them.
//!
//! Start with `classic` or `parallel`, which take one step or round. Each finds the slots that are
//! due in the `schedule`, and has the top model descend to them with an `action`. The atomic model
//! that is reached calls back into `planning` with its next time advance.

mod action;
mod classic;
mod destination;
mod early;
mod faults;
mod livelock;
mod nesting;
mod parallel;
mod planning;
mod reading;
mod report;
mod rounds;
mod saving;
mod schedule;
mod setup;
mod slot_set;
mod survey;
mod ties;
mod view;
mod walk;

use alloc::vec::Vec;

pub use self::{
    action::{Action, Step},
    classic::first_by_rule,
    destination::{Destination, Nowhere},
    reading::Reading,
    setup::Setup,
    survey::Survey,
    view::View,
    walk::Walk,
};
pub(crate) use self::{
    action::{Send, Settle},
    faults::{Due, Fault, Interrupt},
    nesting::{Membership, Timetable},
    planning::Known,
    setup::{TicksOf, Top},
    walk::Task,
};
use self::{
    early::EarlyStarts, livelock::Budget, rounds::Rounds, schedule::Schedule, slot_set::SlotSet,
};
use crate::{
    Model,
    context::Record,
    machinery::outline::port::AnyPort,
    time::{DenseTimeIn, Ticks, TimeIn},
};

/// In place of a slot: there is none.
pub const NO_SLOT: usize = usize::MAX;

/// The state of a run, apart from the models.
pub struct Kernel<C: Setup> {
    pub(crate) now: TicksOf<C>,
    /// Internal and confluent transitions so far.
    pub(crate) events: u64,
    /// The slot whose code is running, to blame if it panics.
    pub(crate) current: usize,
    /// The height of the model to blame: 0 for the atomic one, and more for a coupled one above it.
    pub(crate) current_height: usize,
    /// The slot whose message is on its way, for the observer.
    pub(crate) sender: Option<usize>,
    /// Why the run must end after this step, if it must.
    pub(crate) interrupt: Option<Interrupt>,
    /// The slot whose panic is held back. See [`Self::defer`].
    pub(crate) panicked: Option<usize>,
    pub(crate) observer: C::Observer,
    /// Steps or rounds follow one another without a pause until this time.
    horizon: TicksOf<C>,
    budget: Budget,
    schedule: Schedule<C>,
    /// The slots of this Parallel round that have yet to fire.
    imminent: SlotSet<C>,
    /// The slots of this Parallel round that have yet to make their transition.
    unsettled: SlotSet<C>,
    /// How many inputs wait for a model that has yet to fire. While none do, no bag is looked at.
    pub(crate) waiting: usize,
    rounds: Rounds,
    pub(crate) early: EarlyStarts,
    /// The member of a pool that is acting, if one is.
    pub(crate) member: Membership,
    /// The number for the next atomic model that joins a pool.
    pub(crate) next_number: usize,
    /// How many members that hold the acting model are being removed.
    pub(crate) departures: usize,
    pub(crate) is_recording: bool,
    /// What models have recorded since it was last taken.
    pub(crate) records: Vec<Record<C::Base>>,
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
            panicked: None,
            observer,
            horizon: start,
            budget: Budget::new(slots, livelock_limit),
            schedule: Schedule::new(slots, start),
            imminent: SlotSet::new(in_rounds),
            unsettled: SlotSet::new(in_rounds),
            waiting: 0,
            rounds: Rounds::new(if C::DENSE { slots } else { 0 }),
            early: EarlyStarts::default(),
            member: Membership::NONE,
            next_number: slots,
            departures: 0,
            is_recording: false,
            records: Vec::new(),
        }
    }

    /// The number of the current round, which only super-dense time counts.
    #[inline(always)]
    pub(crate) fn round(&self) -> u64 {
        if C::DENSE { self.rounds.round() } else { 0 }
    }

    #[inline]
    pub(crate) fn instant(&self) -> DenseTimeIn<C::Base> {
        DenseTimeIn::new(TimeIn::from_ticks(self.now), self.round())
    }

    /// The time of the next planned event.
    #[inline]
    pub(crate) fn next_time(&self) -> TicksOf<C> {
        if self.schedule.has_due_now() || (C::DENSE && self.rounds.next_round().is_some()) {
            self.now
        } else {
            self.schedule.tree.earliest().0
        }
    }

    /// Moves the clock. No event may be left before `time`.
    #[inline(always)]
    pub(crate) fn move_to(&mut self, time: TicksOf<C>) {
        self.now = time;
        self.budget.refill();
        self.schedule.tree.move_to(time);
        if C::DENSE {
            self.rounds.restart();
        }
    }

    /// Passes an input from outside to the top model.
    #[inline]
    fn receive_input<M: Model<Base = C::Base>>(&mut self, top: View<'_, M>, input: M::Input) {
        self.budget.allow_for_input();
        self.sender = None;
        top.receive::<C, AnyPort>(self, input);
    }

    /// Lets the event loop go on until `horizon`. With none, it returns after one step or round.
    #[inline]
    fn run_on_until(&mut self, horizon: Option<TicksOf<C>>) {
        if let Some(horizon) = horizon {
            self.horizon = horizon;
            self.budget.allow_chains();
        } else {
            self.pause_after_step();
        }
    }

    /// Makes the event loop return after the current step or round.
    ///
    /// The loop already tests the horizon before it moves the clock, and the budget before a zero
    /// delay. Making both tests fail spares it a third.
    #[inline]
    fn pause_after_step(&mut self) {
        self.horizon = Ticks::ZERO;
        self.budget.forbid_chains();
    }
}

impl<C: Setup<Observer: Clone>> Clone for Kernel<C> {
    fn clone(&self) -> Self {
        Self {
            interrupt: self.interrupt.clone(),
            observer: self.observer.clone(),
            budget: self.budget.clone(),
            schedule: self.schedule.clone(),
            imminent: self.imminent.clone(),
            unsettled: self.unsettled.clone(),
            rounds: self.rounds.clone(),
            early: self.early.clone(),
            records: self.records.clone(),
            ..*self
        }
    }
}
