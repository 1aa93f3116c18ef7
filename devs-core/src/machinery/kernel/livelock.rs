//! Ending a run in which time never advances.
//!
//! Each transition that follows a zero delay spends one unit of a budget. Under Classic DEVS one
//! that follows a real delay refills it, so any number of models may tie.
//!
//! The event loop does not tell the two apart while a zero delay is waiting, and pays for both.
//! Once the budget is low, steps are taken one at a time and looked at closely.

use alloc::vec::Vec;

use super::{Interrupt, Kernel, Setup, Walk};
use crate::time::Ticks;

/// The default limit is this many zero-delay transitions, plus a share for each atomic model and
/// for each input.
const BASE_LIMIT: u64 = 1_000_000;
const SHARE: u64 = 128;
/// The last transitions before the limit are taken one at a time, to see who makes them.
const WATCHED: u64 = 1_000;

/// How many more zero-delay transitions may follow one another.
#[derive(Clone)]
pub(super) struct Budget {
    left: u64,
    /// A chain of steps or rounds returns to the run loop when no more than this is left.
    floor: u64,
    limit: u64,
    per_input: u64,
    /// The atomic models in pools, whose shares are in the limit.
    members: usize,
    /// The births at one time that have used it up, if they have.
    births: u64,
    /// In a Parallel round that follows a zero delay, the count of events from which it pays.
    charged_from: Option<u64>,
    /// The time at which the budget was last low, which the next two fields are about.
    watched_at: Option<u128>,
    /// The slots that came due after a real delay, in order, and whether each has yet to fire.
    ties: Vec<(usize, bool)>,
    /// The slots that have fired since the budget ran low.
    suspects: Vec<usize>,
}

impl Budget {
    pub fn new(slots: usize, chosen: Option<u64>) -> Self {
        let limit = chosen.unwrap_or(BASE_LIMIT + SHARE * slots as u64);
        Self {
            left: limit,
            floor: WATCHED,
            limit,
            per_input: if chosen.is_some() { 0 } else { SHARE },
            members: 0,
            births: 0,
            charged_from: None,
            watched_at: None,
            ties: Vec::new(),
            suspects: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn refill(&mut self) {
        self.left = self.limit;
    }

    /// Refills without a move of the clock, and so keeps the shares of this time's inputs.
    #[inline(always)]
    pub fn refill_for_tie(&mut self) {
        self.left = self.left.max(self.limit);
        self.suspects.clear();
    }

    #[inline]
    pub fn allow_for_input(&mut self) {
        self.left = self.left.saturating_add(self.per_input);
    }

    /// Lets one step or round lead straight to the next, until the budget runs low.
    pub fn allow_chains(&mut self) {
        self.floor = WATCHED;
    }

    /// Makes each step or round return to the run loop.
    pub fn forbid_chains(&mut self) {
        self.floor = u64::MAX;
    }

    /// Pays for the next step of a chain, unless the chain must return to the run loop.
    #[inline(always)]
    pub fn try_extend_chain(&mut self) -> bool {
        let may_go_on = self.left > self.floor;
        if may_go_on {
            self.left -= 1;
        }
        may_go_on
    }

    /// Has this round pay for the events after the first `events` of the run.
    #[inline(always)]
    pub fn charge_from(&mut self, events: u64) {
        self.charged_from = Some(events);
    }

    /// Ends a round, after which the run has had so many `events`.
    #[inline(always)]
    pub fn pay_for_round(&mut self, events: u64) {
        if let Some(from) = self.charged_from.take() {
            self.spend(events.saturating_sub(from).max(1));
        }
    }

    /// Ends a round after which the clock moves.
    #[inline(always)]
    pub fn forgive_round(&mut self) {
        self.charged_from = None;
    }

    /// Ends a round and charges for the next, unless the chain must return to the run loop.
    #[inline(always)]
    pub fn try_add_round(&mut self, events: u64) -> bool {
        self.pay_for_round(events);
        let may_go_on = self.left > self.floor;
        if may_go_on {
            self.charge_from(events);
        }
        may_go_on
    }

    #[inline]
    pub fn spend(&mut self, transitions: u64) {
        self.left = self.left.saturating_sub(transitions);
    }

    /// Whether to watch who fires.
    #[inline]
    pub fn is_low(&self) -> bool {
        self.left < WATCHED
    }

    /// Saves or restores what is left, unless that is all: a restored run may have another limit.
    pub fn walk(&mut self, walk: &mut Walk<'_>) {
        let left = walk.through(Some(self.left).filter(|&left| left != self.limit));
        self.left = left.unwrap_or(self.limit);
    }

    /// Returns whether `now` is new to the watch, which then starts afresh.
    fn watch(&mut self, now: impl Ticks) -> bool {
        let is_new = self.watched_at.replace(now.to_u128()) != self.watched_at;
        if is_new {
            self.suspects.clear();
        }
        is_new
    }

    // These are not generic, so that they are not compiled again for each model.

    fn list_ties(&mut self, next_tie_from: &mut dyn FnMut(usize) -> Option<usize>) {
        let ties = core::iter::successors(next_tie_from(0), |slot| next_tie_from(slot + 1));
        self.ties = ties.map(|slot| (slot, true)).collect();
    }

    /// Whether `slot` is a tie that had yet to fire.
    fn take_tie(&mut self, slot: usize) -> bool {
        let found = self.ties.binary_search_by_key(&slot, |&(slot, _)| slot);
        found.is_ok_and(|at| core::mem::take(&mut self.ties[at].1))
    }

    fn suspect_all(&mut self, slots: &mut dyn Iterator<Item = usize>) {
        self.suspects.extend(slots);
    }

    fn livelock(&mut self) -> Interrupt {
        let mut suspects = core::mem::take(&mut self.suspects);
        suspects.sort_unstable();
        suspects.dedup();
        let limit = if self.births > 0 { self.births } else { self.limit };
        Interrupt::Livelock { limit, suspects }
    }
}

impl<C: Setup> Kernel<C> {
    /// Gives each cell of a space the share of an atomic model, unless the limit was chosen.
    pub(crate) fn allow_for_cells(&mut self, cells: usize) {
        self.budget.limit = self.budget.limit.saturating_add(self.budget.per_input * cells as u64);
        self.budget.refill();
    }

    /// Gives the atomic models of a new member their shares of the limit. Those shares may be spent
    /// at this time only if it `is_growth`, or members that replace each other would never run out.
    #[inline]
    pub(crate) fn allow_for_member(&mut self, slots: usize, is_growth: bool) {
        let shares = self.budget.per_input * slots as u64;
        self.budget.members += slots;
        self.budget.limit = self.budget.limit.saturating_add(shares);
        self.budget.left = self.budget.left.saturating_add(if is_growth { shares } else { 0 });
    }

    /// Takes back the shares of a member that is gone.
    #[inline]
    pub(crate) fn forget_member(&mut self, slots: usize) {
        self.budget.members -= slots;
        self.budget.limit = self.budget.limit.saturating_sub(self.budget.per_input * slots as u64);
    }

    pub(super) fn walk_members_shares(&mut self, walk: &mut Walk<'_>) {
        let slots = walk.through(self.budget.members);
        self.forget_member(self.budget.members);
        self.allow_for_member(slots, false);
    }

    /// A pool that grows without end would earn shares for ever. So the budget runs out, and this
    /// returns false, when its `births` at one time are far more than its `population` before them.
    #[inline]
    pub(crate) fn check_growth(&mut self, births: u64, population: u64) -> bool {
        let is_endless = self.budget.per_input > 0 && births > 2 * (BASE_LIMIT + 2 * population);
        if is_endless {
            self.budget.left = self.budget.left.min(WATCHED - 1);
            self.budget.births = births;
        }
        !is_endless
    }

    /// Notes that a member's atomic model has fired, in case this is a livelock.
    #[inline]
    pub(crate) fn suspect(&mut self, slot: usize) {
        if self.budget.is_low() {
            self.budget.suspects.push(self.number(slot));
        }
    }

    /// Takes back the payment for a step of a chain that a pool does not follow by itself.
    #[inline]
    pub(crate) fn refund_step(&mut self) {
        self.budget.left += 1;
    }

    /// Counts each change in a space's round as an event. The round itself has been counted as one.
    #[inline]
    pub(crate) fn count_changes(&mut self, changes: u64, is_without_delay: bool) {
        let more = changes.saturating_sub(1);
        self.events += more;
        // A Parallel round pays for its events when it ends.
        if C::CLASSIC && is_without_delay {
            self.budget.spend(more);
        }
    }

    /// Whether another zero-delay step or round may run. If not, the run ends in a livelock.
    #[inline]
    pub(super) fn check_budget(&mut self) -> bool {
        if self.budget.left == 0 {
            self.report_livelock();
            return false;
        }
        true
    }

    #[cold]
    pub(super) fn before_watched_round(&mut self) {
        self.budget.watch(self.now);
        self.budget.suspect_all(&mut self.imminent.iter());
    }

    #[cold]
    pub(super) fn before_watched_step(&mut self) {
        if self.budget.watch(self.now) {
            self.budget.list_ties(&mut |start| self.schedule.tree.next_at(self.now, start));
        }
    }

    /// Only now is it known which model fired, since a select rule may have had its say.
    #[cold]
    pub(super) fn after_watched_step(&mut self) {
        if self.budget.take_tie(self.current) {
            self.budget.refill_for_tie();
        } else {
            self.budget.suspects.push(self.current);
        }
    }

    #[cold]
    fn report_livelock(&mut self) {
        self.budget.watch(self.now);
        self.budget.suspect_all(&mut self.schedule.due_now.iter().chain(self.rounds.waiting()));
        let livelock = self.budget.livelock();
        self.interrupt(livelock);
    }
}
