//! Births, deaths, and links that are made and cut.

use alloc::{format, vec::Vec};
use core::{cell::Cell, mem::take};

use super::{
    Id, Link, Member, New,
    roster::{Birth, Entry, Tenant, size},
    work::Work,
};
use crate::{
    ErrorKind, Model,
    machinery::{
        base::{Phase, Place, Sealed},
        kernel::{Membership, NO_SLOT, Setup, View},
        outline::Reflect,
        reflect::each_model,
        verify::build,
    },
    observe::{AnyMember, MemberEvent, Observer},
    save::Save,
    time::{Ticks, TimeBase, TimeIn},
};

/// A list that has been emptied keeps room for at most this many.
const KEPT_ROOM: usize = 1024;

pub(super) enum Change<P> {
    Create(P),
    Remove(Id),
    /// The flag is true to make the link, and false to cut it.
    Link(Link, bool),
}

#[derive(Save, Clone, Copy)]
pub(super) enum News {
    Created(Id),
    Removed(Id),
}

/// How a pool has grown at one time, for the livelock limit.
#[derive(Clone, Copy)]
pub(super) struct Growth<B: TimeBase> {
    time: TimeIn<B>,
    /// The count of events at the first birth, and the population before it.
    first_event: u64,
    population: u64,
    /// The births in later steps than the first.
    births: u64,
    /// The most slots that were occupied.
    peak: usize,
}

impl<B: TimeBase> Default for Growth<B> {
    fn default() -> Self {
        Self { time: TimeIn::INFINITY, first_event: 0, population: 0, births: 0, peak: 0 }
    }
}

/// Hands over the items of a list, and frees the room that a burst of them has taken.
#[inline(always)]
pub(super) fn drain<T>(list: &mut Vec<T>, each: impl FnMut(T)) {
    list.drain(..).for_each(each);
    if list.capacity() > KEPT_ROOM {
        *list = Vec::new();
    }
}

impl<M: Member, C: Setup<Base = M::Base>> Work<'_, M, C> {
    /// Removes those who have left, and makes the changes that have waited.
    #[inline]
    pub fn conclude(&mut self) {
        self.remove_leavers();
        if !C::CLASSIC && !self.affairs.changes.is_empty() {
            let mut changes = take(&mut self.affairs.changes);
            drain(&mut changes, |change| self.apply(change));
            self.affairs.changes = changes;
            // A newcomer may leave as it starts.
            self.remove_leavers();
        }
    }

    #[inline]
    fn remove_leavers(&mut self) {
        if self.affairs.leavers.is_empty() {
            return;
        }
        let mut leavers = take(&mut self.affairs.leavers);
        // The order in which handlers ran within a round depends on whether there is an observer.
        leavers.sort_unstable();
        drain(&mut leavers, |id| {
            let Some(index) = self.roster.find(id) else { return };
            let tenant = self.roster.tenant(index);
            let Membership { awaited, offset, .. } = tenant.membership;
            if awaited != NO_SLOT
                && self.kernel.remaining(awaited.wrapping_sub(offset)) == Ticks::ZERO
            {
                tenant.is_closed = true;
            } else {
                self.remove(index);
            }
        });
        self.affairs.leavers = leavers;
    }

    pub fn apply(&mut self, change: Change<M::Parameters>) {
        let is_found = match change {
            Change::Create(parameters) => return self.create(parameters),
            Change::Remove(id) => self.roster.find(id).map(|index| self.remove(index)),
            Change::Link(link, is_linked) => self.set_link(link, is_linked),
        };
        self.affairs.books.lost.add(u64::from(is_found.is_none()));
    }

    fn set_link(&mut self, link: Link, is_linked: bool) -> Option<()> {
        let (Link::OneWay(from, to) | Link::TwoWay(from, to)) = link;
        let (from, to) = (self.roster.find(from)?, self.roster.find(to)?);
        self.roster.set_link(from, to, is_linked);
        if let Link::TwoWay(..) = link {
            self.roster.set_link(to, from, is_linked);
        }
        self.note_change();
        Some(())
    }

    /// Makes a member and starts it.
    pub fn create(&mut self, parameters: M::Parameters) {
        let id = Id(self.roster.next_id);
        let streams = self.affairs.streams.each_ref().map(|it| it.fork_index(id.0 as usize).key());
        self.kernel.current = self.slot;
        let tenant = Tenant::new(Birth { time: self.now(), parameters: New(parameters), streams });
        if const { M::SHAPE.height > 0 } && !self.passes_checks(id, &tenant.model) {
            return;
        }
        let slots = size::<M>(&tenant.state);
        self.count_birth(slots);
        self.make_room(slots);
        let index = self.roster.push(id, self.kernel.next_number, tenant);
        let first = self.roster.entries[index].first;
        self.kernel.occupy(first..first + slots);
        self.kernel.next_number += slots;
        self.roster.next_id += 1;
        self.affairs.books.created.increment();
        self.affairs.news.push(News::Created(id));
        self.note_change();
        self.report_arrival(index);
        self.enter_phase(index, Phase::Start);
    }

    #[inline]
    pub fn report_arrival(&mut self, index: usize) {
        if C::OBSERVED {
            let event = self.event(index);
            let member = Newcomer { model: &self.roster.tenant(index).model, first: event.first };
            self.kernel.tell(|observer| observer.member_joined(event, &member));
        }
    }

    /// Checks what `build()` does for a fixed model. If it fails, so does the run.
    fn passes_checks(&mut self, id: Id, model: &M) -> bool {
        if self.affairs.is_checked && !M::SHAPE.varies {
            return true;
        }
        let Err(fault) = build::check(model) else {
            self.affairs.is_checked = true;
            return true;
        };
        let dot = if fault.path.is_empty() { "" } else { "." };
        let message = format!("in the new member `[{id}]{dot}{}`: {}", fault.path, fault.message);
        self.kernel.refuse(ErrorKind::Structure, self.kernel.number(self.slot), message);
        false
    }

    #[inline]
    fn count_birth(&mut self, slots: usize) {
        let (time, events) = (self.now(), self.kernel.events);
        let (growth, population) = (&mut self.affairs.growth, self.roster.population as u64);
        if growth.time != time {
            *growth = Growth { time, first_event: events, population, births: 0, peak: 0 };
        }
        let occupied = self.roster.occupied + slots;
        growth.births += u64::from(events != growth.first_event);
        let may_grow = self.kernel.check_growth(growth.births, growth.population);
        self.kernel.allow_for_member(slots, may_grow && occupied > growth.peak);
        growth.peak = growth.peak.max(occupied);
    }

    fn remove(&mut self, index: usize) {
        self.kernel.departures += 1;
        self.enter_phase(index, Phase::Finish);
        self.kernel.departures -= 1;
        if self.kernel.is_failing() {
            return;
        }
        if size_of::<M::Statistics>() > 0 {
            let statistics = self.visit(index, |member, kernel, _| {
                let View { model, state, first } = member;
                kernel.current_height = M::SHAPE.height;
                let statistics =
                    kernel.read(&Cell::new(None), |at| M::measure(model, state, first, at));
                kernel.current_height = 0;
                statistics
            });
            let now = self.now();
            self.affairs.books.members.add(&statistics, now);
        }
        let slots = self.report_departure(index);
        let Entry { id, first, .. } = self.roster.entries[index];
        self.kernel.vacate(first..first + slots);
        let lifetime = self.now() - self.roster.tenant(index).birth.time;
        self.roster.remove(index);
        self.affairs.books.lifetime.add(lifetime);
        self.affairs.books.removed.increment();
        self.affairs.news.push(News::Removed(id));
        self.note_change();
        self.make_room(0);
    }

    /// Tells the kernel and the observer that a member goes, and returns how many slots it had.
    #[inline]
    pub fn report_departure(&mut self, index: usize) -> usize {
        let event = self.event(index);
        self.kernel.forget_member(event.atomics);
        if C::OBSERVED {
            self.kernel.tell(|observer| observer.member_left(event));
        }
        event.atomics
    }

    #[inline]
    fn event(&mut self, index: usize) -> MemberEvent<M::Base> {
        let Entry { id, first, .. } = self.roster.entries[index];
        let (time, pool) = (self.now(), self.kernel.number(self.slot));
        let Tenant { membership, state, .. } = self.roster.tenant(index);
        MemberEvent { time, pool, id, first: membership.number(first), atomics: size::<M>(state) }
    }

    #[inline]
    fn make_room(&mut self, more: usize) {
        if let Some(capacity) = self.roster.new_capacity(more) {
            self.compact(capacity);
        }
    }

    #[inline(never)]
    fn compact(&mut self, capacity: usize) {
        self.kernel.compact(capacity, self.roster.runs());
        self.roster.close_gaps(capacity);
    }

    #[inline]
    fn note_change(&mut self) {
        let now = self.now();
        self.affairs.books.population.set(now, self.roster.population);
        self.affairs.books.links.set(now, self.roster.links);
        self.affairs.has_changed = true;
    }
}

struct Newcomer<'a, M> {
    model: &'a M,
    first: usize,
}

impl<M> Sealed for Newcomer<'_, M> {}

impl<M: Model> AnyMember for Newcomer<'_, M> {
    fn each_model(&self, each: &mut dyn FnMut(Place, &str, &[usize])) {
        let model: &dyn Reflect = self.model;
        each_model(model, self.first, &mut |place, path, route, _| each(place, path, route));
    }
}
