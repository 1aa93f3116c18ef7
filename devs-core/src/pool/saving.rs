//! A pool in a snapshot. Each member is restored as any model is: constructed and started as it
//! was at its birth, and then overwritten.

use alloc::{boxed::Box, format};
use core::{marker::PhantomData, mem::take};

use super::{
    Id, Member, New, Pool, PoolStatistics,
    roster::{Birth, Roster, Tenant, size},
    state::PoolState,
};
use crate::{
    Message, Model, Parameters,
    machinery::{
        base::{Formalism, Phase, catch_panic},
        kernel::{Kernel, Membership, Setup, Timetable, View, Walk},
    },
    time::{TimeBase, TimeIn},
};

pub(super) fn walk<M: Member>(
    roster: &mut Roster<M>,
    state: &mut PoolState<M>,
    walk: &mut Walk<'_>,
) {
    let PoolState { timetable, affairs, .. } = state;
    let mut sample = Birth::<M> { time: TimeIn::ZERO, parameters: New::default(), streams: [0; 2] };
    walk.model(Pool::<M>::outline(), &mut |walk| walk_birth(&mut sample, walk));
    // A pool that is still empty must be checked too, unless its members need other parameters.
    if walk.is_checking()
        && roster.population == 0
        && let Ok(mut tenant) = catch_panic(|| Tenant::new(sample))
    {
        walk.component("", Some(0), &mut tenant.model, &mut tenant.state);
    }
    affairs.books.walk(walk);
    walk.value(&mut affairs.streams);
    walk.value(&mut affairs.news);
    let (next_id, links) = walk.through((roster.next_id, roster.links));
    let sizes = walk.through([roster.population, roster.occupied]);
    if walk.is_restoring() {
        restore_members(roster, timetable, sizes, walk);
        (roster.next_id, roster.links) = (next_id, links);
        return;
    }
    for entry in &mut roster.entries {
        let Some(tenant) = &mut entry.tenant else { continue };
        walk.through((entry.id, tenant.membership.number(entry.first)));
        walk_birth(&mut tenant.birth, walk);
        walk_member(entry.id, entry.first, tenant, timetable, walk);
    }
}

fn restore_members<M: Member>(
    roster: &mut Roster<M>,
    timetable: &mut Timetable<M::Base>,
    [population, slots]: [usize; 2],
    walk: &mut Walk<'_>,
) {
    let mut old = take(roster);
    roster.close_gaps(slots);
    timetable.clear(slots);
    for _ in 0..population {
        let (id, number) = walk.through((Id(0), 0));
        let mut birth =
            Birth::<M> { time: TimeIn::ZERO, parameters: New::default(), streams: [0; 2] };
        walk_birth(&mut birth, walk);
        if !walk.is_restoring() {
            return;
        }
        // One that is there already, as all are in reseeding, need not start a second time.
        let present = old.find(id).and_then(|index| old.entries[index].tenant.take());
        let is_same = |it: &Birth<M>| it.parameters.0.values() == birth.parameters.0.values();
        let present = present.filter(|it| it.birth.streams == birth.streams && is_same(&it.birth));
        let tenant = match present.map_or_else(|| catch_panic(|| start(id, birth)), Ok) {
            Ok(tenant) if roster.occupied + size::<M>(&tenant.state) <= slots => tenant,
            Ok(_) => return walk.refuse("its members are larger than those that were saved"),
            Err(panic) => {
                return walk.refuse(&format!("member {id} panicked: {}", panic.message()));
            }
        };
        let index = roster.push(id, number, tenant);
        let first = roster.entries[index].first;
        walk_member(id, first, roster.tenant(index), timetable, walk);
    }
}

fn walk_birth<M: Member>(birth: &mut Birth<M>, walk: &mut Walk<'_>) {
    walk.field(New::SAVING, "the parameters of its members", &mut birth.parameters);
    walk.value(&mut birth.time);
    walk.value(&mut birth.streams);
}

fn walk_member<M: Member>(
    id: Id,
    first: usize,
    tenant: &mut Tenant<M>,
    timetable: &mut Timetable<M::Base>,
    walk: &mut Walk<'_>,
) {
    walk.component("", Some(id.0 as usize), &mut tenant.model, &mut tenant.state);
    walk.value(&mut tenant.links);
    walk.value(&mut tenant.is_closed);
    walk.value(&mut tenant.membership.leaver);
    walk.value(&mut tenant.membership.awaited);
    timetable.walk(first..first + size::<M>(&tenant.state), walk);
}

/// The setup of a kernel in which one member starts, and which is then dropped.
struct Rehearsal<M>(PhantomData<M>);

impl<M: Model> Setup for Rehearsal<M> {
    type Base = M::Base;
    type Observer = ();
    const FORMALISM: Formalism = match M::SHAPE.formalism {
        Some(formalism) => formalism,
        None => Formalism::Classic,
    };
    const SLOTS: Option<usize> = None;
    const TIMERS: usize = 0;
    const SETTLES: bool = true;
    const HAS_POOLS: bool = true;
}

fn start<M: Member>(id: Id, birth: Birth<M>) -> Box<Tenant<M>> {
    let mut tenant = Tenant::new(birth);
    let (slots, time) = (size::<M>(&tenant.state), tenant.birth.time.ticks());
    let mut kernel = Kernel::<Rehearsal<M>>::new(slots, time, None, ());
    kernel.member = Membership { id: Some(id), ..Membership::NONE };
    View::new(&mut tenant.model, &mut tenant.state, 0).enter_phase(&mut kernel, Phase::Start);
    tenant
}

impl<B: TimeBase> PoolStatistics<B> {
    fn walk(&mut self, walk: &mut Walk<'_>) {
        let Self { population, created, removed, lost, lifetime, links, members } = self;
        [population, links].into_iter().for_each(|level| walk.value(level));
        [created, removed, lost].into_iter().for_each(|count| walk.value(count));
        walk.value(lifetime);
        walk.value(members.entries());
    }
}
