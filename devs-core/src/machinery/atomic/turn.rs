//! Calling one method of an atomic model: its context goes in, and its plan comes out.

use alloc::format;
use core::fmt;

use super::{
    AtomicState, Behavior, Inbox, MaybeStream, NextEvent,
    bag::{Bag, LazyBag},
    outbox::{Outbox, Outlet},
};
use crate::{
    Context,
    context::Clock,
    machinery::{
        base::{Sealed, Style},
        kernel::{Destination, Due, Kernel, Known, Nowhere, Setup, TicksOf, View},
        outline::port::{AnyPort, Selector},
    },
    observe::{AnySpace, Course, State, Transition},
    time::{DenseTimeIn, Ticks, TimeIn},
};

/// An atomic model and the kernel, borrowed together while the model's methods are called.
pub(super) struct Turn<'a, M: Behavior, C: Setup> {
    pub model: &'a mut M,
    pub kernel: &'a mut Kernel<C>,
    pub slot: usize,
    pub last: &'a mut TicksOf<C>,
    stream: &'a mut M::Stream,
    /// Read once, as the compiler cannot tell that the model's code leaves it alone.
    is_crowded: bool,
}

pub(super) type Out<'a, M, C, D> = Outbox<Outlet<'a, M, C, D>>;

impl<'a, M: Behavior, C: Setup<Base = M::Base>> Turn<'a, M, C> {
    pub const UPDATES: bool = matches!(M::FLAGS.style, Style::Update);
    pub const MAY_PLAN_LATE: bool = M::FLAGS.plans_late() && C::BATCHES && !C::OBSERVED;
    const KEEPS_TIME: bool = M::FLAGS.reads_elapsed || C::OBSERVED;

    #[inline(always)]
    pub fn of(view: View<'a, M>, kernel: &'a mut Kernel<C>) -> (Self, &'a mut LazyBag<M>) {
        let AtomicState { last, stream, bag } = view.state;
        let is_crowded = kernel.is_crowded();
        (Self { model: view.model, kernel, slot: view.first, last, stream, is_crowded }, bag)
    }

    #[inline(always)]
    fn is_crowded(&self) -> bool {
        C::BATCHES && self.is_crowded
    }

    #[inline(always)]
    pub fn known(&self) -> Known {
        Known { is_timed: M::FLAGS.timed, may_be_due_now: true, is_crowded: self.is_crowded() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn elapsed(&self) -> TicksOf<C> {
        if !Self::KEEPS_TIME {
            Ticks::ZERO
        } else if const { M::FLAGS.has_initial_elapsed } {
            self.kernel.early.elapsed(self.slot, *self.last, self.kernel.now)
        } else {
            self.kernel.now.wrapping_sub(*self.last)
        }
    }

    /// Refuses an input for a model that would be told an elapsed time beyond the range.
    #[inline(always)]
    pub fn check_elapsed(&mut self) {
        if const { M::FLAGS.has_initial_elapsed && M::FLAGS.reads_elapsed }
            && self.elapsed() == Ticks::MAX
        {
            self.kernel.refuse_elapsed(self.slot);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clock(&mut self, due: Due) -> Clock<M::Base> {
        let (elapsed, counter) = (self.elapsed(), self.kernel.round());
        // A textbook model is told the time up to the instant at which the event was sent.
        let mut elapsed_counter = counter.saturating_sub(u64::from(!Self::UPDATES));
        if C::DENSE && elapsed == Ticks::ZERO {
            elapsed_counter = elapsed_counter.saturating_sub(*self.kernel.last_round(self.slot));
        }
        let asks = M::FLAGS.reads_remaining && due == Due::No;
        let remaining = if asks { self.kernel.remaining(self.slot) } else { Ticks::ZERO };
        Clock { now: self.kernel.now, counter, elapsed, elapsed_counter, remaining }
    }

    /// Whether its time advance is asked for only in the second half of this round.
    #[inline(always)]
    fn plans_late(&self) -> bool {
        Self::MAY_PLAN_LATE && self.is_crowded()
    }

    /// Runs a method, which may send to `destination`. Unless `method` is inlined, its context and
    /// the whole route are built in memory, so the closures of a step insist on that.
    #[inline(always)]
    pub fn call<D: Destination<C, M::Output>, R>(
        &mut self,
        due: Due,
        destination: &mut D,
        method: impl FnOnce(&mut M, &mut Out<'_, M, C, D>, &mut Context<'_, M::Base>) -> R,
    ) -> R {
        let plans_late = self.plans_late();
        let mut cx = Context::new(self.clock(due), self.stream.as_stream());
        (cx.is_recording, cx.plans_late) = (self.kernel.is_recording, plans_late);
        let (slot, lanes) = (self.slot, M::output_lanes(self.model));
        self.kernel.current = slot;
        (cx.slot, cx.member) = (self.kernel.number(slot), self.kernel.member_id());
        let mut out = Outbox(Outlet { kernel: self.kernel, destination, slot, lanes });
        let result = method(self.model, &mut out, &mut cx);
        if let Some(request) = cx.request.take() {
            self.kernel.grant(slot, due, request);
        }
        result
    }

    #[inline(always)]
    fn note_transition(&mut self) {
        if Self::KEEPS_TIME {
            *self.last = self.kernel.now;
            if const { M::FLAGS.has_initial_elapsed } {
                self.kernel.early.remove(self.slot);
            }
        }
        if C::DENSE {
            *self.kernel.last_round(self.slot) = self.kernel.round();
        }
    }

    /// Ends a transition: notes its time, and plans the next event now or at the end of the round.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn conclude(&mut self, due: Due, plan: NextEvent<M::Base>) {
        self.note_transition();
        if self.plans_late() {
            self.kernel.unsettle(self.slot);
        } else {
            // A Parallel round takes its slots out of those due now before it starts.
            self.plan(plan, due == Due::No || C::CLASSIC);
        }
    }

    #[inline(always)]
    pub fn plan_late(&mut self) {
        // Only a crowded round puts plans off.
        (self.kernel.current, self.is_crowded) = (self.slot, true);
        self.plan(M::time_advance(self.model), true);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn plan(&mut self, NextEvent { ticks, counter }: NextEvent<M::Base>, may_be_due_now: bool) {
        self.kernel.plan(
            self.slot,
            ticks,
            counter,
            Known { may_be_due_now, ..self.known() },
            || self.stream.as_stream().is_some_and(|stream| stream.has_drawn()),
        );
    }

    #[inline(always)]
    pub fn output(&mut self, destination: &mut impl Destination<C, M::Output>) {
        if const { M::HAS_CELLS } {
            self.kernel.current = self.slot;
            let changes = M::change_cells(self.model, TimeIn::from_ticks(self.kernel.now));
            self.kernel.count_changes(changes, self.elapsed() == Ticks::ZERO);
        }
        self.call(
            Due::Yes,
            destination,
            #[inline(always)]
            |model, out, cx| {
                // On super-dense time, output belongs to the instant before the transition.
                cx.clock.counter = cx.clock.counter.saturating_sub(1);
                M::output(model, out, cx);
            },
        );
    }

    #[inline(always)]
    pub fn planned(&mut self, destination: &mut impl Destination<C, M::Output>) {
        let plan = self.call(
            Due::Yes,
            destination,
            #[inline(always)]
            |model, out, cx| M::planned(model, out, cx),
        );
        self.conclude(Due::Yes, plan);
    }

    #[inline(always)]
    pub fn handle<K: Selector>(&mut self, input: M::Input) {
        self.check_elapsed();
        let plan = self.call(
            Due::No,
            &mut Nowhere,
            #[inline(always)]
            |model, out, cx| M::handle::<K>(model, input, out, cx),
        );
        self.conclude(Due::No, plan);
    }

    /// The external transition on all that the bag holds.
    #[inline(always)]
    pub fn external(&mut self, bag: &mut Bag<M>) {
        if const { M::FLAGS.sends_on_input } {
            self.reply_to_bag(bag);
        } else if const { M::FLAGS.takes_bag } {
            self.check_elapsed();
            let plan = self.call(
                Due::No,
                &mut Nowhere,
                #[inline(always)]
                |model, out, cx| M::external(model, &bag.inbox, out, cx),
            );
            bag.inbox.clear();
            self.conclude(Due::No, plan);
        } else {
            for input in bag.arrivals.drain(..) {
                self.handle::<AnyPort>(input);
            }
        }
    }

    #[inline]
    pub fn confluent(&mut self, bag: &mut Bag<M>) {
        bag.sort_by_port();
        let plan =
            self.call(Due::Yes, &mut Nowhere, |model, _, cx| M::confluent(model, &bag.inbox, cx));
        bag.inbox.clear();
        self.conclude(Due::Yes, plan);
    }

    #[inline]
    pub fn update(&mut self, bag: &mut Bag<M>) {
        let remaining = self.kernel.until(bag.next.ticks);
        let next = self.call(Due::Yes, &mut bag.held, |model, out, cx| {
            cx.clock.remaining = remaining;
            M::external(model, &bag.inbox, out, cx)
        });
        bag.inbox.clear();
        self.note_transition();
        self.await_instant(bag, next);
    }

    #[inline(always)]
    pub fn instant(&self) -> NextEvent<M::Base> {
        NextEvent { ticks: self.kernel.now, counter: self.kernel.round() }
    }

    /// Plans an update-style model's next turn: to release what it sent, or else to update it.
    #[inline]
    pub fn await_instant(&mut self, bag: &mut Bag<M>, next: NextEvent<M::Base>) {
        let now = self.instant();
        let is_leaving = self.kernel.is_leaver(self.slot, !bag.held.is_empty());
        let next = if is_leaving { NextEvent::NEVER } else { next };
        if next <= now {
            return self.refuse_instant(next);
        }
        bag.next = next;
        let turn =
            if bag.held.is_empty() { next } else { NextEvent { counter: now.counter + 1, ..now } };
        self.kernel.plan_instant(self.slot, turn.ticks, turn.counter);
    }

    #[cold]
    fn refuse_instant(&mut self, next: NextEvent<M::Base>) {
        let next = DenseTimeIn::<M::Base>::new(TimeIn::from_ticks(next.ticks), next.counter);
        let now = self.kernel.instant();
        let message = format!(
            "it returned {next} as its next instant, which is not later than {now}; \
             the earliest is `cx.instant() + DenseDuration::STEP`"
        );
        self.kernel.refuse_time(self.slot, message);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn report(&mut self, kind: Transition, elapsed: TicksOf<C>, bag: Option<&Bag<M>>) {
        if C::OBSERVED {
            let planned = match bag {
                Some(bag) if Self::UPDATES => self.kernel.until(bag.next.ticks),
                _ => self.kernel.remaining(self.slot),
            };
            self.kernel.report_transition(self.slot, kind, (elapsed, planned), &Fields(self.model));
        }
    }
}

struct Fields<'a, M>(&'a M);

impl<M: Behavior> Sealed for Fields<'_, M> {}

impl<M: Behavior> State for Fields<'_, M> {
    fn show(&self, variable: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        M::show(self.0, variable, f)
    }

    fn space(&self) -> Option<&dyn AnySpace> {
        M::space(self.0)
    }

    fn course(&self, field: &str) -> Option<Course> {
        M::course(self.0, field)
    }
}
