//! A pool's part in a Classic step and in a Parallel round.
//!
//! To the kernel a pool is one slot, due when any member is. A step or a round that reaches it goes
//! on among the members, with the same actions.

use alloc::vec::Vec;
use core::{marker::PhantomData, mem::take};

use super::{
    Member, Pool, PoolInput, PoolOutput,
    changes::{News, drain},
    roster::Roster,
    state::{Loopback, PoolState, Returns},
    work::{Affairs, Work},
};
use crate::{
    machinery::{
        base::{Direction, Phase, Place},
        kernel::{
            self, Action, Destination, Kernel, NO_SLOT, Nowhere, Settle, Setup, Step, Timetable,
            View,
        },
        outline::port::{AnyPort, Selector},
    },
    observe::Transition,
    time::{Ticks, TimeIn},
};

/// A pool, borrowed for an action `A`.
pub struct Driver<'a, M: Member, A = ()> {
    roster: &'a mut Roster<M>,
    affairs: &'a mut Affairs<M>,
    timetable: &'a mut Timetable<M::Base>,
    slot: usize,
    action: PhantomData<A>,
}

/// Acts on a pool, and returns the next slot. `turn` has it send to the destination that its
/// couplings make, which may include the pool itself.
#[inline(never)]
pub fn run_coupled_to_itself<M: Member, C: Setup<Base = M::Base>, A: Action>(
    mut pool: View<'_, Pool<M>>,
    kernel: &mut Kernel<C>,
    turn: impl FnOnce(Driver<'_, M, A>, Loopback<'_, Pool<M>>, &mut Kernel<C>),
) -> usize {
    if const { matches!(A::STEP, Step::Settle) } {
        kernel.pop_unsettled();
    }
    if const { matches!(A::STEP, Step::Settle | Step::SettleTaken) } {
        Driver::<M>::of(pool).0.settle(kernel);
        return kernel.next_to_settle();
    }
    if const { matches!(A::STEP, Step::Send) } {
        kernel.pop_imminent();
    }
    let (driver, returns) = Driver::of(pool.reborrow());
    turn(driver, Loopback(returns), kernel);

    let (mut driver, returns) = Driver::<M>::of(pool);
    if !returns.is_empty() || (C::CLASSIC && !driver.affairs.leavers.is_empty()) {
        driver.inside(kernel, |work, _| {
            drain(returns, |(sender, input)| {
                work.kernel.sender = sender;
                work.kernel.announce(Place::atomic(work.slot), Direction::Input, &input);
                work.take::<AnyPort>(input);
            });
            if C::CLASSIC {
                work.conclude();
            }
        });
    }
    if const { matches!(A::STEP, Step::Fire) } {
        driver.plan(kernel);
        kernel.next_in_chain()
    } else if const { matches!(A::STEP, Step::Send) } {
        kernel.next_to_send()
    } else {
        NO_SLOT
    }
}

impl<M: Member, A: Action> Driver<'_, M, A> {
    /// Sends the pool's news and its members' outputs: in a Classic step, only the first of these.
    #[inline(always)]
    pub fn run<C: Setup<Base = M::Base>>(
        mut self,
        kernel: &mut Kernel<C>,
        destination: &mut impl Destination<C, PoolOutput<M>>,
    ) {
        let has_news = !self.affairs.news.is_empty();
        if const { !C::CLASSIC } {
            kernel.unsettle(self.slot);
            kernel.withdraw_pool(self.slot);
        }
        if has_news {
            self.tell_news(kernel, destination);
        }
        if const { !C::CLASSIC } {
            self.inside(kernel, |work, parked| {
                work.join_round();
                while let slot = work.kernel.first_imminent()
                    && slot != NO_SLOT
                {
                    work.act::<kernel::Send<false>>(slot, parked, destination);
                }
            });
        } else if !has_news {
            self.inside(kernel, |work, parked| {
                let slot = work.choose_in_tie().unwrap_or_else(|| work.kernel.first_due());
                if work.act::<A::UnderRules>(slot, parked, destination) != NO_SLOT {
                    work.kernel.refund_step();
                }
            });
        }
    }

    fn tell_news<C: Setup<Base = M::Base>>(
        &mut self,
        kernel: &mut Kernel<C>,
        destination: &mut impl Destination<C, PoolOutput<M>>,
    ) {
        (kernel.events, self.affairs.has_told) = (kernel.events + 1, true);
        let mut news = take(&mut self.affairs.news);
        if C::CLASSIC && C::OBSERVED {
            kernel.report_step();
            self.plan(kernel);
        }
        drain(&mut news, |news| {
            let output = match news {
                News::Created(id) => PoolOutput::Created(id),
                News::Removed(id) => PoolOutput::Removed(id),
            };
            (kernel.current, kernel.sender) = (self.slot, Some(kernel.number(self.slot)));
            kernel.announce(Place::atomic(self.slot), Direction::Output, &output);
            destination.send::<AnyPort>(kernel, output);
        });
        (kernel.current, self.affairs.news) = (self.slot, news);
    }
}

impl<'a, M: Member, A> Driver<'a, M, A> {
    #[inline(always)]
    pub(super) fn of(pool: View<'a, Pool<M>>) -> (Self, &'a mut Returns<PoolInput<M>>) {
        let (roster, PoolState { timetable, affairs, returns }) =
            (&mut pool.model.roster, pool.state);
        (Self { roster, affairs, timetable, slot: pool.first, action: PhantomData }, returns)
    }

    /// Lends the kernel to the members. `code` also gets the timetable that the kernel had.
    #[inline(always)]
    fn inside<C: Setup<Base = M::Base>>(
        &mut self,
        kernel: &mut Kernel<C>,
        code: impl FnOnce(&mut Work<'_, M, C>, &mut Timetable<M::Base>),
    ) {
        let Self { roster, affairs, timetable, slot, .. } = self;
        kernel.with_timetable(timetable, |kernel, parked| {
            code(&mut Work { roster, affairs, kernel, slot: *slot }, parked);
        });
    }

    #[inline]
    pub(super) fn receive<C: Setup<Base = M::Base>, K: Selector>(
        mut self,
        kernel: &mut Kernel<C>,
        input: PoolInput<M>,
    ) {
        self.inside(kernel, |work, _| {
            if const { !C::CLASSIC } {
                work.join_round();
            }
            work.take::<K>(input);
            if C::CLASSIC {
                work.conclude();
            }
        });
        if C::CLASSIC {
            self.plan(kernel);
        } else {
            kernel.unsettle(self.slot);
        }
    }

    /// The second half of a round.
    fn settle<C: Setup<Base = M::Base>>(mut self, kernel: &mut Kernel<C>) {
        if C::OBSERVED && kernel.panicked.is_some() {
            return;
        }
        self.inside(kernel, |work, _| {
            while let slot = work.kernel.next_to_settle()
                && slot != NO_SLOT
            {
                work.visit(work.roster.owner_of(slot), |member, kernel, _| {
                    member.run::<C, Settle<false>, _>(slot, kernel, &mut Nowhere)
                });
            }
            work.kernel.leave_round();
            work.affairs.is_in_round = false;
            work.kernel.arrange_bag(work.slot, false, &mut work.affairs.changes);
            work.conclude();
        });
        self.plan(kernel);
    }

    pub(super) fn start<C: Setup<Base = M::Base>>(
        mut self,
        kernel: &mut Kernel<C>,
        founders: Vec<M::Parameters>,
    ) {
        let now = TimeIn::from_ticks(kernel.now);
        *self.timetable = Timetable::new(0, C::FORMALISM);
        self.affairs.books.restart(now);
        self.affairs.last_reported = now;
        *self.roster = Roster::default();
        self.inside(kernel, |work, _| {
            founders.into_iter().for_each(|parameters| work.create(parameters));
            work.conclude();
        });
        self.affairs.has_changed = false;
        self.plan(kernel);
        self.report(kernel, Transition::Initial);
    }

    /// Passes a later phase on to every member: a restore, a pause, the end of the warm-up, or the
    /// finish. The finish also comes when this pool is inside a member that goes.
    pub(super) fn enter_later_phase<C: Setup<Base = M::Base>>(
        mut self,
        kernel: &mut Kernel<C>,
        phase: Phase,
    ) {
        if phase == Phase::WarmUp {
            self.affairs.books.restart(TimeIn::from_ticks(kernel.now));
        }
        self.inside(kernel, |work, _| {
            for index in 0..work.roster.entries.len() {
                if work.roster.entries[index].tenant.is_some() {
                    if phase == Phase::Restored {
                        work.report_arrival(index);
                    }
                    work.enter_phase(index, phase);
                    if work.kernel.departures > 0 {
                        work.report_departure(index);
                    }
                }
            }
            work.affairs.leavers.clear();
        });
        if phase == Phase::Restored {
            self.affairs.last_reported = TimeIn::from_ticks(kernel.now);
            self.report(kernel, Transition::Initial);
        }
    }

    /// Plans the pool's next turn, and tells the observer if it has done anything of its own.
    #[inline]
    fn plan<C: Setup<Base = M::Base>>(&mut self, kernel: &mut Kernel<C>) {
        kernel.plan_pool(self.slot, self.timetable, !self.affairs.news.is_empty());
        if C::OBSERVED {
            match (take(&mut self.affairs.has_told), take(&mut self.affairs.has_changed)) {
                (true, true) => self.report(kernel, Transition::Confluent),
                (true, false) => self.report(kernel, Transition::Internal),
                (false, true) => self.report(kernel, Transition::External),
                (false, false) => {}
            }
        }
    }

    fn report<C: Setup<Base = M::Base>>(&mut self, kernel: &mut Kernel<C>, kind: Transition) {
        if C::OBSERVED {
            let elapsed = kernel.now.wrapping_sub(self.affairs.last_reported.ticks());
            self.affairs.last_reported = TimeIn::from_ticks(kernel.now);
            let times = (elapsed, kernel.remaining(self.slot));
            kernel.report_transition(self.slot, kind, times, self.roster);
        }
    }
}
