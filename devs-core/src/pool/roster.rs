//! The members of a pool, found by id or by slot.
//!
//! Ids and slots both rise with age, so the order of ties needs no record of its own. A newcomer is
//! appended. One that goes leaves a gap, and the gaps are closed when the slots run out or most of
//! them are empty, which costs a constant for each birth or death on average.

use alloc::{boxed::Box, vec::Vec};
use core::{fmt, ops::Range};

use super::{Id, Member, New, links::Links};
use crate::{
    Model,
    machinery::{base::Sealed, kernel::Membership},
    observe::{AnySpace, State},
    random::Stream,
    time::TimeIn,
};

/// The fewest slots that a timetable in use has.
const LEAST_CAPACITY: usize = 32;

/// All that a member was made from, so that a restored run can make it again.
pub(super) struct Birth<M: Member> {
    pub time: TimeIn<M::Base>,
    pub parameters: New<M::Parameters>,
    /// The keys of the stream that it was constructed with, and of its own.
    pub streams: [u64; 2],
}

impl<M: Member> Clone for Birth<M> {
    fn clone(&self) -> Self {
        Self { parameters: self.parameters.clone(), ..*self }
    }
}

/// A living member.
pub(super) struct Tenant<M: Member> {
    pub model: M,
    pub state: M::State,
    pub membership: Membership,
    pub birth: Birth<M>,
    /// Whether it takes no more input, and stays only to send what it holds.
    pub is_closed: bool,
    pub links: Links,
}

impl<M: Member> Tenant<M> {
    /// Constructs a member, which has yet to get its place and to start.
    #[inline]
    pub fn new(birth: Birth<M>) -> Box<Self> {
        let [construction, own] = birth.streams;
        let model = M::construct(birth.parameters.0.clone(), &mut Stream::from_key(construction));
        let state = M::prepare(&model, &Stream::from_key(own));
        let (membership, links) = (Membership::NONE, Links::default());
        Box::new(Self { model, state, membership, birth, is_closed: false, links })
    }
}

pub(super) struct Entry<M: Member> {
    pub id: Id,
    pub first: usize,
    /// `None` in a gap.
    pub tenant: Option<Box<Tenant<M>>>,
}

pub(super) struct Roster<M: Member> {
    pub entries: Vec<Entry<M>>,
    pub next_id: u64,
    pub population: usize,
    /// The number of one-way links.
    pub links: usize,
    /// The slots of the living members.
    pub occupied: usize,
    /// The slot for the next member.
    end: usize,
    capacity: usize,
}

/// The slots that a member takes. One with no atomic model takes one, to have a number of its own.
#[inline(always)]
pub(super) fn size<M: Model>(state: &M::State) -> usize {
    M::slots(state).max(1)
}

impl<M: Member> Roster<M> {
    /// Where a living member is in `entries`.
    #[inline]
    pub fn find(&self, id: Id) -> Option<usize> {
        // Those that came since the gaps were last closed have consecutive ids.
        let back = usize::try_from(self.next_id.checked_sub(id.0)?).unwrap_or(usize::MAX);
        let guess = self.entries.len().saturating_sub(back);
        let index = match self.entries.get(guess) {
            Some(entry) if entry.id == id => guess,
            _ => self.entries.binary_search_by_key(&id, |entry| entry.id).ok()?,
        };
        self.entries[index].tenant.is_some().then_some(index)
    }

    #[inline]
    pub fn owner_of(&self, slot: usize) -> usize {
        match const { M::SHAPE.slots } {
            Some(each) => slot / each.max(1),
            None => self.entries.partition_point(|entry| entry.first <= slot) - 1,
        }
    }

    pub fn get(&self, id: Id) -> Option<&Tenant<M>> {
        self.entries[self.find(id)?].tenant.as_deref()
    }

    #[inline(always)]
    pub fn tenant(&mut self, index: usize) -> &mut Tenant<M> {
        self.entries[index].tenant.as_deref_mut().expect("the member is alive")
    }

    /// Each living member with its id and its first slot.
    pub fn iter(&self) -> impl Iterator<Item = (Id, usize, &Tenant<M>)> {
        self.entries.iter().filter_map(|it| Some((it.id, it.first, it.tenant.as_deref()?)))
    }

    /// The slots of each living member.
    pub fn runs(&self) -> impl Iterator<Item = Range<usize>> {
        self.iter().map(|(_, first, tenant)| first..first + size::<M>(&tenant.state))
    }

    /// The capacity to change to before `more` slots are taken, if it must change.
    #[inline]
    pub fn new_capacity(&self, more: usize) -> Option<usize> {
        let needed = self.occupied + more;
        let is_wasteful = self.capacity > LEAST_CAPACITY && needed < self.capacity / 4;
        (self.end + more > self.capacity || is_wasteful).then(|| (2 * needed).max(LEAST_CAPACITY))
    }

    pub fn close_gaps(&mut self, capacity: usize) {
        let mut end = 0;
        self.entries.retain_mut(|Entry { first, tenant, .. }| {
            let Some(tenant) = tenant else { return false };
            tenant.membership.offset = tenant.membership.number(*first).wrapping_sub(end);
            *first = end;
            end += size::<M>(&tenant.state);
            true
        });
        self.entries.shrink_to(capacity);
        (self.end, self.capacity) = (end, capacity);
    }

    /// Appends a member, for which there must be room, and returns its index.
    #[inline]
    pub fn push(&mut self, id: Id, number: usize, mut tenant: Box<Tenant<M>>) -> usize {
        let (first, slots) = (self.end, size::<M>(&tenant.state));
        (tenant.membership.id, tenant.membership.offset) = (Some(id), number.wrapping_sub(first));
        self.entries.push(Entry { id, first, tenant: Some(tenant) });
        (self.end, self.occupied) = (first + slots, self.occupied + slots);
        self.population += 1;
        self.entries.len() - 1
    }

    /// Drops a member and its links.
    #[inline]
    pub fn remove(&mut self, index: usize) {
        let id = self.entries[index].id;
        if let Some(ends) = self.tenant(index).links.take() {
            // A link to itself is in both sets.
            self.links += usize::from(ends.targets.contains(&id));
            self.links -= ends.targets.len() + ends.sources.len();
            for &other in ends.targets.union(&ends.sources) {
                if let Some(other) = self.find(other) {
                    let theirs = self.tenant(other).links.ends();
                    theirs.targets.remove(&id);
                    theirs.sources.remove(&id);
                }
            }
        }
        self.occupied -= size::<M>(&self.tenant(index).state);
        self.population -= 1;
        self.entries[index].tenant = None;
    }

    /// Makes or cuts the link from one living member to another, given by their indices.
    pub fn set_link(&mut self, from: usize, to: usize, is_linked: bool) {
        let (source, target) = (self.entries[from].id, self.entries[to].id);
        if is_linked {
            self.links += usize::from(self.tenant(from).links.ends().targets.insert(target));
            self.tenant(to).links.ends().sources.insert(source);
        } else {
            self.links -= usize::from(self.tenant(from).links.ends().targets.remove(&target));
            self.tenant(to).links.ends().sources.remove(&source);
        }
    }
}

impl<M: Member> Default for Roster<M> {
    fn default() -> Self {
        let entries = Vec::new();
        Self { entries, next_id: 0, population: 0, links: 0, occupied: 0, end: 0, capacity: 0 }
    }
}

impl<M: Member + Clone> Clone for Roster<M> {
    fn clone(&self) -> Self {
        let tenant = |it: &Tenant<M>| {
            let (model, state, links) = (it.model.clone(), it.state.clone(), it.links.clone());
            Box::new(Tenant { model, state, links, birth: it.birth.clone(), ..*it })
        };
        let entry = |it: &Entry<M>| Entry { tenant: it.tenant.as_deref().map(tenant), ..*it };
        Self { entries: self.entries.iter().map(entry).collect(), ..*self }
    }
}

impl<M: Member> Sealed for Roster<M> {}

/// A pool's state variables are its population and the number of its links.
impl<M: Member> State for Roster<M> {
    fn show(&self, variable: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", if variable == 0 { self.population } else { self.links })
    }

    fn space(&self) -> Option<&dyn AnySpace> {
        None
    }
}
