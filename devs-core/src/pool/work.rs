//! Reaching the members, while the kernel holds their timetable.

use alloc::{format, vec::Vec};
use core::mem::replace;

use super::{
    Id, Member, PoolInput, PoolStatistics, To,
    changes::{Change, Growth, News},
    roster::{Entry, Roster, size},
};
use crate::{
    machinery::{
        base::{Phase, Place},
        kernel::{Kernel, Membership, Setup, View},
        outline::port::Selector,
        reflect::path_of,
    },
    random::Stream,
    statistics::origin::{origin_ticks, replace_origin_ticks},
    time::{Ticks, TimeIn},
};

/// What a pool keeps during a run, apart from its members and their timetable.
pub(super) struct Affairs<M: Member> {
    pub books: PoolStatistics<M::Base>,
    /// What the members' streams are derived from: those that construct them, and their own.
    pub streams: [Stream; 2],
    /// The changes that wait for the end of this round.
    pub changes: Vec<Change<M::Parameters>>,
    /// The members that have acted since they asked to leave.
    pub leavers: Vec<Id>,
    /// What is yet to be sent on `created` and `removed`.
    pub news: Vec<News>,
    pub growth: Growth<M::Base>,
    /// Whether one member has passed the checks of `build()`.
    pub is_checked: bool,
    /// Whether the members take part in the current Parallel round.
    pub is_in_round: bool,
    /// Whether it has sent news, and whether it has changed, since the observer last heard of it.
    pub has_told: bool,
    pub has_changed: bool,
    pub last_reported: TimeIn<M::Base>,
}

impl<M: Member> Affairs<M> {
    pub fn new(stream: &Stream) -> Self {
        Self {
            books: PoolStatistics::new::<M>(),
            streams: [stream.fork("(construction)"), stream.clone()],
            changes: Vec::new(),
            leavers: Vec::new(),
            news: Vec::new(),
            growth: Growth::default(),
            is_checked: false,
            is_in_round: false,
            has_told: false,
            has_changed: false,
            last_reported: TimeIn::ZERO,
        }
    }
}

/// A simulation is cloned between steps, when no change is waiting.
impl<M: Member> Clone for Affairs<M> {
    fn clone(&self) -> Self {
        Self {
            books: self.books.clone(),
            streams: self.streams.clone(),
            changes: Vec::new(),
            leavers: Vec::new(),
            news: self.news.clone(),
            ..*self
        }
    }
}

/// A pool, and a kernel that holds its timetable.
pub(super) struct Work<'a, M: Member, C: Setup> {
    pub roster: &'a mut Roster<M>,
    pub affairs: &'a mut Affairs<M>,
    pub kernel: &'a mut Kernel<C>,
    /// The pool's own slot, in the timetable outside.
    pub slot: usize,
}

impl<M: Member, C: Setup<Base = M::Base>> Work<'_, M, C> {
    pub fn now(&self) -> TimeIn<M::Base> {
        TimeIn::from_ticks(self.kernel.now)
    }

    /// Runs `code` on a member. It also gets the membership that holds outside the pool.
    #[inline(always)]
    pub fn visit<R>(
        &mut self,
        index: usize,
        code: impl FnOnce(View<'_, M>, &mut Kernel<C>, &mut Membership) -> R,
    ) -> R {
        let Entry { id, first, tenant } = &mut self.roster.entries[index];
        let tenant = tenant.as_deref_mut().expect("the member is alive");
        let records = self.kernel.records.len();
        let mut outer = replace(&mut self.kernel.member, tenant.membership);
        self.kernel.current = *first;
        let view = View::new(&mut tenant.model, &mut tenant.state, *first);
        let origin = replace_origin_ticks(origin_ticks().max(tenant.birth.time.ticks().to_u128()));
        let result = code(view, self.kernel, &mut outer);
        replace_origin_ticks(origin);
        tenant.membership = replace(&mut self.kernel.member, outer);
        self.kernel.current = self.slot;
        if tenant.membership.is_leaving() {
            self.affairs.leavers.push(*id);
        }
        if self.kernel.records.len() > records {
            self.sign_records(index, records);
        }
        result
    }

    /// Puts a member's path on its records from `start` on, since it may be gone when they are read.
    #[cold]
    fn sign_records(&mut self, index: usize, start: usize) {
        let Entry { id, first, .. } = self.roster.entries[index];
        let pool = self.kernel.number(self.slot);
        let tenant = self.roster.tenant(index);
        for record in &mut self.kernel.records[start..] {
            let atomic = record.atomic.wrapping_sub(tenant.membership.number(first));
            if atomic < size::<M>(&tenant.state) {
                let path = path_of(&tenant.model, Place::atomic(atomic));
                let dot = if path.is_empty() { "" } else { "." };
                (record.atomic, record.member) =
                    (pool, format!("[{id}]{dot}{path}{}", record.member));
            }
        }
    }

    /// Takes a member through a phase. It cannot leave in any but the start.
    pub fn enter_phase(&mut self, index: usize, phase: Phase) {
        self.visit(index, |member, kernel, _| {
            let before = kernel.member;
            member.enter_phase(kernel, phase);
            if phase != Phase::Start {
                kernel.member = before;
            }
        });
    }

    /// Takes one input of the pool.
    #[inline(always)]
    pub fn take<K: Selector>(&mut self, input: PoolInput<M>) {
        let change = match input {
            PoolInput::Send(to) => return self.deliver::<K>(to),
            PoolInput::Create(new) => Change::Create(new.0),
            PoolInput::Remove(id) => Change::Remove(id),
            PoolInput::Link(link) => Change::Link(link, true),
            PoolInput::Unlink(link) => Change::Link(link, false),
        };
        if C::CLASSIC {
            self.apply(change);
        } else {
            self.affairs.changes.push(change);
        }
    }

    #[inline]
    fn deliver<K: Selector>(&mut self, to: To<M::Input>) {
        match to {
            To::One(id, input) => {
                let is_taken = self.roster.find(id).is_some_and(|at| self.offer::<K>(at, input));
                self.affairs.books.lost.add(u64::from(!is_taken));
            }
            To::All(input) => {
                for index in 0..self.roster.entries.len() {
                    if self.roster.entries[index].tenant.is_some() {
                        self.offer::<K>(index, input.clone());
                    }
                }
            }
            To::Linked(id, input) => {
                let Some(source) = self.roster.find(id) else {
                    return self.affairs.books.lost.increment();
                };
                // No link changes while a message is delivered.
                let links = core::mem::take(&mut self.roster.tenant(source).links);
                for target in links.targets() {
                    if let Some(target) = self.roster.find(target) {
                        self.offer::<K>(target, input.clone());
                    }
                }
                self.roster.tenant(source).links = links;
            }
        }
    }

    /// Gives a member an input, unless it has left. Returns whether it took it.
    #[inline]
    fn offer<K: Selector>(&mut self, index: usize, input: M::Input) -> bool {
        let tenant = self.roster.tenant(index);
        // A Parallel transition is one whole, however many handlers make it up.
        let has_left = if C::CLASSIC { tenant.membership.is_leaving() } else { tenant.is_closed };
        if !has_left {
            self.visit(index, |member, kernel, _| member.receive::<C, K>(kernel, input));
        }
        !has_left
    }
}
