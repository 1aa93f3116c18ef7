//! What a model's methods can ask of the simulator.

mod id;

use alloc::{
    boxed::Box,
    string::{String, ToString},
    vec::Vec,
};
use core::{fmt, mem::ManuallyDrop};

pub use self::id::Id;
use crate::{
    message::{Datum, Message},
    random::Stream,
    time::{DenseDurationIn, DenseTimeIn, DurationIn, Nanos, Ticks, TimeBase, TimeIn},
};

/// The clock, the model's random stream, its records, and ways to end the run.
///
/// Add `cx: &mut Context` as the last parameter of a transition, or `cx: &Context` to `output`
/// or a statistic. On another time base, name it: `Context<Picos>`.
#[derive(Debug)]
pub struct Context<'a, B: TimeBase = Nanos> {
    pub(crate) clock: Clock<B>,
    pub(crate) stream: Option<&'a mut Stream>,
    /// With a destructor, every context would have to lie in memory in case of a panic. So the
    /// kernel takes the request, and a panic after one leaks it.
    pub(crate) request: ManuallyDrop<Option<Box<Request>>>,
    pub(crate) is_recording: bool,
    /// In a transition, the number of the atomic model.
    pub(crate) slot: usize,
    /// The member of a pool that the model is, or is part of.
    pub(crate) member: Option<Id>,
    /// Whether the kernel asks for the time advance at the end of the round, and not now.
    pub(crate) plans_late: bool,
}

/// The time as one model sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Clock<B: TimeBase> {
    pub now: B::Ticks,
    pub counter: u64,
    pub elapsed: B::Ticks,
    pub elapsed_counter: u64,
    pub remaining: B::Ticks,
}

impl<B: TimeBase> Clock<B> {
    /// The clock of a model that has no past and no plan.
    pub fn at(now: B::Ticks) -> Self {
        Self { now, counter: 0, elapsed: Ticks::ZERO, elapsed_counter: 0, remaining: Ticks::MAX }
    }
}

/// What a method has asked of the kernel. Few calls ask anything, so it is kept in a box.
#[derive(Debug, Default)]
pub(crate) struct Request {
    pub stop: bool,
    pub leave: bool,
    pub failure: Option<Failure>,
    pub records: Vec<Datum>,
}

#[derive(Debug)]
pub(crate) enum Failure {
    Message(String),
    /// The models in these slots wait for each other.
    Deadlock(Box<[usize]>),
}

/// What a model gave to [`Context::record`](crate::Context::record).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Record<B: TimeBase = Nanos> {
    /// When it did so.
    pub time: TimeIn<B>,
    /// The number of the atomic model, counting depth first from 0.
    pub atomic: usize,
    /// If that is a pool, what follows its path in the model's, as in `[17].desk`. Otherwise empty.
    pub member: String,
    /// The record itself.
    pub datum: Datum,
}

impl<'a, B: TimeBase> Context<'a, B> {
    #[inline(always)]
    pub(crate) fn new(clock: Clock<B>, stream: Option<&'a mut Stream>) -> Self {
        Self {
            clock,
            stream,
            request: ManuallyDrop::new(None),
            is_recording: false,
            slot: 0,
            member: None,
            plans_late: false,
        }
    }

    /// The simulated time.
    #[inline]
    #[must_use]
    pub fn now(&self) -> TimeIn<B> {
        TimeIn::from_ticks(self.clock.now)
    }

    /// The time since this model's last transition: *e* in the formalism.
    #[inline]
    #[must_use]
    pub fn elapsed(&self) -> DurationIn<B> {
        DurationIn::from_ticks(self.clock.elapsed)
    }

    /// What is left of the time advance that this event interrupts: zero at a planned event, and
    /// infinity if the model was passive.
    #[inline]
    #[must_use]
    pub fn remaining(&self) -> DurationIn<B> {
        DurationIn::from_ticks(self.clock.remaining)
    }

    /// The super-dense instant of this transition, or in `output` the one before it.
    ///
    /// Its counter is 0 outside a `#[super_dense]` model.
    #[inline]
    #[must_use]
    pub fn instant(&self) -> DenseTimeIn<B> {
        DenseTimeIn::new(self.now(), self.clock.counter)
    }

    /// [`elapsed`](Self::elapsed) in super-dense time.
    #[inline]
    #[must_use]
    pub fn dense_elapsed(&self) -> DenseDurationIn<B> {
        DenseDurationIn::new(self.elapsed(), self.clock.elapsed_counter)
    }

    /// This model's own random stream, which follows from the seed, the replication and its path.
    #[inline]
    #[expect(clippy::missing_panics_doc, reason = "a model that can get here has a stream")]
    pub fn rng(&mut self) -> &mut Stream {
        self.stream.as_deref_mut().expect("`#[atomic]` gives a stream to each model that may draw")
    }

    /// The id of the member of a [pool](crate::pool) that this model is, or is part of.
    ///
    /// # Panics
    /// If it is in no pool.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn id(&self) -> Id {
        self.member.expect("it called `cx.id()`, but it is not in a pool")
    }

    /// Removes the member of a [pool](crate::pool) that this model is, or is part of, once this
    /// transition is complete and what it sent has left. Outside a pool, the run fails.
    #[inline]
    pub fn leave(&mut self) {
        if self.member.is_none() {
            self.fail("it called `cx.leave()`, but it is not in a pool");
        }
        self.ask(|request| request.leave = true);
    }

    /// Ends the run once the current step is complete. It can be resumed.
    #[inline]
    pub fn stop(&mut self) {
        self.ask(|request| request.stop = true);
    }

    /// Ends the run with an error that gives `message`, the time and this model's path.
    #[inline]
    pub fn fail(&mut self, message: impl fmt::Display) {
        self.ask(|request| {
            request.failure.get_or_insert_with(|| Failure::Message(message.to_string()));
        });
    }

    /// [`fail`](Self::fail), for the toolkit's own blocks.
    #[inline]
    pub(crate) fn end_with(&mut self, failure: Box<Failure>) {
        self.ask(|request| _ = request.failure.get_or_insert(*failure));
    }

    /// Adds a row to the run's table of records, with one column for each field of the struct.
    ///
    /// `row` is called only in a run that keeps records, so it must change nothing.
    ///
    /// ```
    /// # use devs_core::prelude::*;
    /// #[derive(Message, Clone)]
    /// struct Visit {
    ///     customer: u32,
    ///     wait: Duration,
    /// }
    ///
    /// fn leave(customer: u32, arrived: Time, cx: &mut Context) {
    ///     let wait = cx.now() - arrived;
    ///     cx.record(|| Visit { customer, wait });
    /// }
    /// ```
    #[inline]
    pub fn record<R: Message>(&mut self, row: impl FnOnce() -> R) {
        if self.is_recording {
            let row = row();
            self.ask(|request| request.records.push(Datum::of(&row)));
        }
    }

    /// The request is passed by value, so that the context itself can stay in registers.
    #[inline(always)]
    fn ask(&mut self, change: impl FnOnce(&mut Request)) {
        #[cold]
        #[inline(never)]
        fn changed(
            request: Option<Box<Request>>,
            change: impl FnOnce(&mut Request),
        ) -> Box<Request> {
            let mut request = request.unwrap_or_default();
            change(&mut request);
            request
        }
        *self.request = Some(changed(self.request.take(), change));
    }

    #[inline]
    pub(crate) fn has_failed(&self) -> bool {
        self.request.as_ref().is_some_and(|request| request.failure.is_some())
    }
}
