//! Having members fire, and passing their messages out of the pool.

use core::{marker::PhantomData, mem::swap};

use super::{Id, Member, PoolOutput, Sent, work::Work};
use crate::{
    machinery::{
        base::{Direction, Place},
        kernel::{Action, Destination, Kernel, Membership, NO_SLOT, Setup, Timetable},
        outline::port::Selector,
    },
    statistics::origin::{origin_ticks, replace_origin_ticks},
};

impl<M: Member, C: Setup<Base = M::Base>> Work<'_, M, C> {
    #[inline]
    pub fn join_round(&mut self) {
        if !self.affairs.is_in_round {
            self.affairs.is_in_round = true;
            self.kernel.join_round();
        }
    }

    /// The slot that fires in this Classic step, if an arbiter decides ties.
    #[inline(always)]
    pub fn choose_in_tie(&mut self) -> Option<usize> {
        let (pool, roster) = (self.kernel.number(self.slot), &mut *self.roster);
        self.kernel.choose_in_tie(|arbiter, now, next_due| {
            let id = arbiter.choose_member(pool, roster.next_id as usize, &mut |id| {
                let index = roster.entries.partition_point(|entry| entry.id.0 < id as u64);
                match roster.entries.get(index).map_or(NO_SLOT, |entry| next_due(entry.first)) {
                    NO_SLOT => usize::MAX,
                    slot => roster.entries[roster.owner_of(slot)].id.0 as usize,
                }
            });
            let index = roster.find(Id(id as u64)).expect("a member that is due is alive");
            let first = roster.entries[index].first;
            let number = roster.tenant(index).membership.number(first);
            // If none is due, the difference is still past the member's last slot.
            first + arbiter.choose(now, number, &mut |atomic| next_due(first + atomic) - first)
        })
    }

    /// Has the member that holds `slot` send. Returns the slot that it would go on with.
    #[inline(always)]
    pub fn act<A: Action>(
        &mut self,
        slot: usize,
        parked: &mut Timetable<M::Base>,
        destination: &mut impl Destination<C, PoolOutput<M>>,
    ) -> usize {
        let (index, pool) = (self.roster.owner_of(slot), self.slot);
        let (by, origin) = (self.roster.entries[index].id, origin_ticks());
        self.visit(index, |member, kernel, outer| {
            kernel.suspect(slot);
            let mut outward =
                Outward { by, pool, parked, outer, origin, destination, member: PhantomData };
            member.run::<C, A, _>(slot, kernel, &mut outward)
        })
    }
}

/// Passes a member's messages out of its pool, with the kernel as it is outside.
struct Outward<'a, M: Member, D> {
    by: Id,
    pool: usize,
    parked: &'a mut Timetable<M::Base>,
    outer: &'a mut Membership,
    /// When the models outside began to measure.
    origin: u128,
    destination: &'a mut D,
    member: PhantomData<M>,
}

impl<M: Member, C: Setup<Base = M::Base>, D: Destination<C, PoolOutput<M>>>
    Destination<C, M::Output> for Outward<'_, M, D>
{
    #[inline]
    fn send<K: Selector>(&mut self, kernel: &mut Kernel<C>, message: M::Output) {
        let output = PoolOutput::Sent(Sent { by: self.by, message });
        kernel.with_timetable(self.parked, |kernel, _| {
            swap(&mut kernel.member, self.outer);
            kernel.current = self.pool;
            kernel.announce(Place::atomic(self.pool), Direction::Output, &output);
            let birth = replace_origin_ticks(self.origin);
            self.destination.send::<K>(kernel, output);
            replace_origin_ticks(birth);
            swap(&mut kernel.member, self.outer);
        });
    }
}
