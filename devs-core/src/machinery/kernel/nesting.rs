//! Lending the kernel to the members of a pool.
//!
//! A pool is one slot, and numbers its members' slots afresh from 0. It keeps their plans in a
//! [`Timetable`], which trades places with the kernel's own while they act. So they run on the same
//! code as any other model, and share the clock, the observer, the faults and the livelock limit.
//!
//! A member's slots change when its pool is compacted. What is told to the outside is the *number*
//! of an atomic model, which never changes: its slot if it is in no pool, and otherwise the next
//! unused one at its birth.

use core::{
    iter::successors,
    marker::PhantomData,
    mem::{replace, swap},
    ops::Range,
};

use super::{EarlyStarts, Interrupt, Kernel, NO_SLOT, Rounds, Schedule, Setup, SlotSet, Walk};
use crate::{
    context::Id,
    machinery::base::Formalism,
    time::{Ticks, TimeBase},
};

/// On super-dense time, the most tied members that are searched for the earliest round. A pool with
/// more is woken in round 0, which at worst is a round in which nothing happens.
const SEARCHED_TIES: usize = 16;

/// What the kernel knows of the member that is acting.
#[derive(Clone, Copy)]
pub(crate) struct Membership {
    pub id: Option<Id>,
    /// What turns one of its slots into a number.
    pub offset: usize,
    /// The number of its atomic model that last called `cx.leave()`, or `NO_SLOT`.
    pub leaver: usize,
    /// The number of the last of those that had messages yet to send, or `NO_SLOT`.
    pub awaited: usize,
}

impl Membership {
    pub const NONE: Self = Self { id: None, offset: 0, leaver: NO_SLOT, awaited: NO_SLOT };

    #[inline(always)]
    pub fn number(self, slot: usize) -> usize {
        slot.wrapping_add(self.offset)
    }

    #[inline(always)]
    pub fn is_leaving(self) -> bool {
        self.leaver != NO_SLOT
    }
}

/// The setup of a timetable while it is not in a kernel.
struct Parked<B>(PhantomData<B>);

impl<B: TimeBase> Setup for Parked<B> {
    type Base = B;
    type Observer = ();
    const FORMALISM: Formalism = Formalism::Parallel;
    const SLOTS: Option<usize> = None;
    const TIMERS: usize = 0;
    const SETTLES: bool = true;
}

/// All that a kernel holds by slot.
#[derive(Clone)]
pub(crate) struct Timetable<B: TimeBase> {
    schedule: Schedule<Parked<B>>,
    imminent: SlotSet<Parked<B>>,
    unsettled: SlotSet<Parked<B>>,
    rounds: Rounds,
    pub(super) early: EarlyStarts,
    formalism: Formalism,
}

impl<B: TimeBase> Timetable<B> {
    pub fn new(slots: usize, formalism: Formalism) -> Self {
        let in_rounds = if formalism == Formalism::Classic { 0 } else { slots };
        let is_dense = formalism == Formalism::SuperDense;
        Self {
            schedule: Schedule::new(slots, Ticks::ZERO),
            imminent: SlotSet::new(in_rounds),
            unsettled: SlotSet::new(in_rounds),
            rounds: Rounds::new(if is_dense { slots } else { 0 }),
            early: EarlyStarts::default(),
            formalism,
        }
    }

    /// Drops all plans, and makes room for so many slots.
    pub fn clear(&mut self, slots: usize) {
        *self = Self::new(slots, self.formalism);
    }

    /// Takes in the plans of some slots. To be restored, they must have none yet.
    pub fn walk(&mut self, slots: Range<usize>, walk: &mut Walk<'_>) {
        for slot in slots {
            let Schedule { due_now, tree } = &mut self.schedule;
            let mut due = tree.due(slot);
            walk.ticks(&mut due);
            tree.set(slot, due);
            if walk.through(due_now.contains(slot)) {
                due_now.insert(slot);
            }
            if walk.through(self.early.contains(slot)) {
                self.early.insert(slot);
            }
            if self.formalism == Formalism::SuperDense {
                self.rounds.walk_slot(slot, walk);
            }
        }
    }

    /// As [`Kernel::remaining`].
    pub(super) fn remaining(&self, slot: usize, now: B::Ticks) -> B::Ticks {
        let is_dense = self.formalism == Formalism::SuperDense;
        if self.schedule.due_now.contains(slot) || (is_dense && self.rounds.holds(slot)) {
            return Ticks::ZERO;
        }
        let due = self.schedule.tree.due(slot);
        if due == Ticks::MAX { due } else { due.wrapping_sub(now) }
    }

    /// The super-dense instant at which its pool must next be woken, if that is not in this tick.
    fn next_instant(&self) -> (B::Ticks, u64) {
        let Self { schedule: Schedule { tree, .. }, rounds, .. } = self;
        let (time, first) = tree.earliest();
        if time == Ticks::MAX {
            return (time, 0);
        }
        let mut ties = successors(Some(first), |slot| tree.next_at(time, slot + 1));
        let round = ties.by_ref().take(SEARCHED_TIES).map(|slot| rounds.due_round(slot)).min();
        (time, round.filter(|_| ties.next().is_none()).unwrap_or(0))
    }
}

impl<B: TimeBase> Default for Timetable<B> {
    fn default() -> Self {
        Self::new(0, Formalism::Classic)
    }
}

/// A kernel that holds another timetable, and gives it back even after a panic.
struct Loan<'a, C: Setup> {
    kernel: &'a mut Kernel<C>,
    parked: &'a mut Timetable<C::Base>,
    has_panicked: bool,
}

impl<C: Setup> Drop for Loan<'_, C> {
    #[inline(always)]
    fn drop(&mut self) {
        self.kernel.exchange(self.parked);
        if self.has_panicked {
            let member = replace(&mut self.kernel.member, Membership::NONE);
            if self.kernel.current != NO_SLOT {
                self.kernel.current = member.number(self.kernel.current);
            }
        }
    }
}

impl<C: Setup> Kernel<C> {
    /// The number of the atomic model that has `slot` in the current timetable.
    #[inline(always)]
    pub(crate) fn number(&self, slot: usize) -> usize {
        if C::HAS_POOLS { self.member.number(slot) } else { slot }
    }

    #[inline(always)]
    pub(crate) fn member_id(&self) -> Option<Id> {
        if C::HAS_POOLS { self.member.id } else { None }
    }

    /// Whether the model in `slot` has asked to leave. If it `holds` messages, its pool waits for them.
    #[inline(always)]
    pub(crate) fn is_leaver(&mut self, slot: usize, holds: bool) -> bool {
        let (number, Membership { leaver, awaited, .. }) = (self.number(slot), self.member);
        let is_leaver = C::HAS_POOLS && (number == leaver || number == awaited);
        if is_leaver && holds && (awaited == NO_SLOT || awaited < number) {
            self.member.awaited = number;
        }
        is_leaver
    }

    /// Whether the run ends in an error after this step. The culprit must then stay where it is.
    #[inline]
    pub(crate) fn is_failing(&self) -> bool {
        self.panicked.is_some() || !matches!(self.interrupt, None | Some(Interrupt::Stop))
    }

    /// Runs `code` on `timetable`. Meanwhile its place holds the kernel's own, which `code` gets too.
    #[inline(always)]
    pub(crate) fn with_timetable<R>(
        &mut self,
        timetable: &mut Timetable<C::Base>,
        code: impl FnOnce(&mut Self, &mut Timetable<C::Base>) -> R,
    ) -> R {
        self.exchange(timetable);
        let mut loan = Loan { kernel: self, parked: timetable, has_panicked: true };
        let result = code(loan.kernel, loan.parked);
        loan.has_panicked = false;
        result
    }

    #[inline(never)]
    fn exchange(&mut self, other: &mut Timetable<C::Base>) {
        self.schedule.tree.swap(&mut other.schedule.tree);
        self.schedule.due_now.swap(&mut other.schedule.due_now);
        swap(&mut self.early, &mut other.early);
        if !C::CLASSIC {
            self.imminent.swap(&mut other.imminent);
            self.unsettled.swap(&mut other.unsettled);
        }
        if C::DENSE {
            self.rounds.swap(&mut other.rounds);
        }
    }

    /// Moves the plans to a timetable of `capacity` slots. `runs` lists the slots that are kept,
    /// which close up from 0.
    pub(crate) fn compact(&mut self, capacity: usize, runs: impl Iterator<Item = Range<usize>>) {
        let mut old = Timetable::new(capacity, C::FORMALISM);
        self.exchange(&mut old);
        for (slot, old_slot) in runs.flatten().enumerate() {
            self.schedule.tree.set(slot, old.schedule.tree.due(old_slot));
            if old.schedule.due_now.contains(old_slot) {
                self.schedule.due_now.insert(slot);
            }
            if old.early.contains(old_slot) {
                self.early.insert(slot);
            }
            if C::DENSE {
                self.rounds.adopt(slot, &old.rounds, old_slot);
            }
        }
    }

    /// Readies the slots of a member that is about to start.
    #[inline]
    pub(crate) fn occupy(&mut self, slots: Range<usize>) {
        for slot in slots.filter(|_| C::DENSE) {
            *self.last_round(slot) = self.round();
        }
    }

    /// Drops the plans of a member that is gone.
    #[inline]
    pub(crate) fn vacate(&mut self, slots: Range<usize>) {
        for slot in slots {
            self.schedule.due_now.remove(slot);
            self.schedule.cancel(slot);
            self.early.remove(slot);
            if C::DENSE {
                self.rounds.plan(slot, 0, false);
            }
        }
    }

    /// The slot that a Classic step starts from, given that one is due.
    #[inline]
    pub(crate) fn first_due(&self) -> usize {
        if self.schedule.has_due_now() {
            self.schedule.first_due(self.now)
        } else {
            self.schedule.tree.earliest().1
        }
    }

    /// Finds the members that are due in the round that is under way.
    pub(crate) fn join_round(&mut self) {
        if self.schedule.has_due_now() {
            self.imminent.take_from(&mut self.schedule.due_now);
        }
        if let Some(first) = self.schedule.tree.first_at(self.now) {
            // A batch costs more than it saves when one member is due, as in most rounds.
            if !C::DENSE && self.schedule.tree.next_at(self.now, first + 1).is_none() {
                self.imminent.insert(first);
            } else {
                self.schedule.tree.take_due(self.now, &mut self.imminent);
            }
        }
        if C::DENSE {
            self.rounds.enter_tick(&mut self.imminent);
            self.rounds.take_due(&mut self.imminent);
        }
        if self.imminent.has_several() {
            self.schedule.tree.begin_batch();
        }
    }

    #[inline]
    pub(crate) fn first_imminent(&self) -> usize {
        self.imminent.first()
    }

    /// Ends the members' part in a round.
    #[inline]
    pub(crate) fn leave_round(&mut self) {
        self.schedule.tree.end_batch();
    }

    /// Plans the pool in `slot` for the next event of its members, or at once if it `has_news`.
    ///
    /// Unlike an atomic model, it stays in the tree while it is due now. So members that tie after
    /// a real delay count as ties, and not as zero delays.
    #[inline]
    pub(crate) fn plan_pool(
        &mut self,
        slot: usize,
        members: &mut Timetable<C::Base>,
        has_news: bool,
    ) {
        if C::DENSE {
            members.rounds.drop_outdated();
            let soon = has_news.then(|| self.round() + 1).or(members.rounds.next_round());
            let (time, round) = soon.map_or_else(|| members.next_instant(), |at| (self.now, at));
            return self.plan_instant(slot, time, round);
        }
        if has_news || members.schedule.has_due_now() {
            self.schedule.due_now.insert(slot);
        } else {
            self.schedule.due_now.remove(slot);
        }
        self.schedule.tree.set(slot, members.schedule.tree.earliest().0);
    }

    /// Keeps a pool that has sent from passing for a tie in the same round.
    #[inline]
    pub(crate) fn withdraw_pool(&mut self, slot: usize) {
        if self.schedule.tree.due(slot) == self.now {
            self.withdraw(slot);
        }
    }
}
