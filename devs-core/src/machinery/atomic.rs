//! Atomic models. The macros implement [`Interface`] and [`Behavior`]; every style then becomes a
//! [`Model`] in the same way.

mod bag;
pub mod flow;
mod lifecycle;
mod next_event;
mod outbox;
mod replies;
mod saving;
mod steps;
mod turn;

use alloc::boxed::Box;
use core::fmt;

use self::{bag::Bag, turn::Turn};
pub use self::{
    next_event::{Instant, NextEvent, TimeAdvance, plan_after},
    outbox::{Emit, Outbox},
};
use crate::{
    Context, Model,
    machinery::{
        base::{BehaviorFlags, Direction, Phase},
        kernel::{Action, Destination, Kernel, NO_SLOT, Reading, Setup, Step, View, Walk},
        outline::{
            Declaration, HandlerOutline, Link, Members, Outline, Shape, Spot, VariableOutline,
            Wiring,
            port::{Ports, Selector},
        },
    },
    observe::{AnySpace, Course},
    random::Stream,
    statistics::Statistic,
    time::{DurationIn, Ticks, TimeBase, TimeIn},
};

/// What `#[derive(Model)]` knows: the ports and the fields.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no `#[derive(Model)]`",
    label = "add `#[derive(Model)]` to its struct"
)]
pub trait Interface: Sized {
    type Base: TimeBase;
    type Input: Ports;
    type Output: Ports;
    type Inbox: Inbox<Self::Input>;
    /// The length of each output port.
    type Lanes: AsRef<[usize]>;
    /// The fields marked `#[statistic]`, around the results `S` of the methods so marked.
    type WithFields<S: Statistic<Self::Base>>: Statistic<Self::Base>;
    const DECLARATION: Declaration;
    /// The outline without what only `#[atomic]` knows.
    const OUTLINE: Outline;

    fn with_fields<S: Statistic<Self::Base>>(this: &Self, methods: S) -> Self::WithFields<S>;
    fn input_lanes(this: &Self, port: usize) -> usize;
    fn output_lanes(this: &Self) -> Self::Lanes;
    fn show(this: &Self, variable: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result;
    /// Starts or resets each field that is a collector.
    fn restart_collectors(this: &mut Self, now: TimeIn<Self::Base>, phase: Phase);

    /// Has the walk take in each field.
    fn walk_fields(_: &mut Self, walk: &mut Walk<'_>) {
        walk.refuse("it does not support that");
    }
}

/// A type with `#[derive(Model)]`. One that lacks it may have an [`Interface`] as a stand-in.
pub trait Derived {
    const MARKS: Marks;
}

/// The attributes of a struct that bear on the checks of its `#[atomic]` impl.
#[derive(Clone, Copy)]
pub struct Marks {
    pub permits: &'static [&'static str],
    /// The names of the fields marked `#[statistic]`.
    pub statistics: &'static [&'static str],
}

/// A bag of inputs, sorted by port.
pub trait Inbox<I>: Default {
    fn put(&mut self, input: I);
    fn is_empty(&self) -> bool;
    fn clear(&mut self);
}

type Cx<'a, M> = Context<'a, <M as Interface>::Base>;
type NextEventOf<M> = NextEvent<<M as Interface>::Base>;

/// What `#[atomic]` knows: the methods, in one form for all styles.
///
/// Each transition returns the next plan. A textbook model gets it from `time_advance`.
#[expect(unused_variables, reason = "the names document the provided methods")]
pub trait Behavior: Interface {
    /// [`Stream`], or `()` for a model that never draws.
    type Stream: MaybeStream;
    type Statistics: Statistic<Self::Base>;
    const FLAGS: BehaviorFlags;
    const HANDLERS: &'static [HandlerOutline];
    const STATISTICS: &'static [VariableOutline];
    /// Whether it is a cell space, and so has the next two methods.
    const HAS_CELLS: bool = false;

    fn space(this: &Self) -> Option<&dyn AnySpace> {
        None
    }

    /// Comes before `output`, which needs the changed cells. Returns their number.
    fn change_cells(this: &mut Self, now: TimeIn<Self::Base>) -> u64 {
        0
    }

    /// Whether its state changes between events, and so it has the next three methods.
    const FLOWS: bool = false;

    /// Gives its fields the values that they have at a time before its next event.
    fn flow_to(this: &mut Self, ticks: u128) {}

    /// A copy of the model with the state that it has at the time of `cx`.
    fn flowed(this: &Self, cx: &mut Cx<'_, Self>) -> Option<Box<Self>> {
        None
    }

    /// The course of a field until the next event, if it is a number that flows.
    fn course(this: &Self, field: &str) -> Option<Course> {
        None
    }

    fn start(
        this: &mut Self,
        out: &mut Outbox<impl Emit<Self::Output>>,
        cx: &mut Cx<'_, Self>,
    ) -> NextEventOf<Self>;

    fn initial_elapsed(this: &Self) -> DurationIn<Self::Base> {
        DurationIn::ZERO
    }

    fn time_advance(this: &Self) -> NextEventOf<Self> {
        NextEvent::NEVER
    }

    #[inline(always)]
    fn output(this: &Self, out: &mut Outbox<impl Emit<Self::Output>>, cx: &Cx<'_, Self>) {}

    /// The internal transition, or the handler style's planned event.
    fn planned(
        this: &mut Self,
        out: &mut Outbox<impl Emit<Self::Output>>,
        cx: &mut Cx<'_, Self>,
    ) -> NextEventOf<Self> {
        NextEvent::NEVER
    }

    /// Calls the `#[on]` handler of one input.
    fn handle<K: Selector>(
        this: &mut Self,
        input: Self::Input,
        out: &mut Outbox<impl Emit<Self::Output>>,
        cx: &mut Cx<'_, Self>,
    ) -> NextEventOf<Self> {
        NextEvent::NEVER
    }

    /// The external transition on a bag, or the update style's `update`.
    fn external(
        this: &mut Self,
        inbox: &Self::Inbox,
        out: &mut Outbox<impl Emit<Self::Output>>,
        cx: &mut Cx<'_, Self>,
    ) -> NextEventOf<Self> {
        NextEvent::NEVER
    }

    fn confluent(this: &mut Self, inbox: &Self::Inbox, cx: &mut Cx<'_, Self>) -> NextEventOf<Self> {
        NextEvent::NEVER
    }

    fn warm_up(this: &mut Self, cx: &mut Cx<'_, Self>) {}

    fn finalize(this: &mut Self, cx: &mut Cx<'_, Self>) {}

    fn statistics(this: &Self, cx: &Cx<'_, Self>) -> Self::Statistics;
}

/// A model's random stream, or nothing.
pub trait MaybeStream: Clone {
    const PRESENT: bool;

    fn from_stream(stream: &Stream) -> Self;
    fn as_stream(&mut self) -> Option<&mut Stream>;
}

impl MaybeStream for Stream {
    const PRESENT: bool = true;

    fn from_stream(stream: &Stream) -> Self {
        stream.clone()
    }

    #[inline(always)]
    fn as_stream(&mut self) -> Option<&mut Stream> {
        Some(self)
    }
}

impl MaybeStream for () {
    const PRESENT: bool = false;

    fn from_stream(_: &Stream) {}

    #[inline(always)]
    fn as_stream(&mut self) -> Option<&mut Stream> {
        None
    }
}

/// What the kernel keeps for one atomic model.
pub struct AtomicState<M: Behavior> {
    /// The time of its last transition. An initial elapsed time may wrap it below zero.
    last: <M::Base as TimeBase>::Ticks,
    stream: M::Stream,
    /// Allocated when it is first needed, which for many models is never.
    bag: Option<Box<Bag<M>>>,
}

impl<M: Behavior> Clone for AtomicState<M> {
    fn clone(&self) -> Self {
        Self { last: self.last, stream: self.stream.clone(), bag: self.bag.clone() }
    }
}

#[diagnostic::do_not_recommend]
impl<M: Behavior> Model for M {
    type Base = <M as Interface>::Base;
    type Input = <M as Interface>::Input;
    type Output = <M as Interface>::Output;
    type Statistics = M::WithFields<<M as Behavior>::Statistics>;
    type State = AtomicState<M>;

    const SHAPE: Shape = Shape {
        has_flows: <M as Behavior>::FLOWS,
        ..Shape::atomic(M::DECLARATION, M::FLAGS, M::Stream::PRESENT)
    };
    const WIRING: &'static Wiring =
        &Wiring::atomic(M::FLAGS.shortcuts, M::Input::NAMES, M::Output::NAMES);

    const FLOWS: bool = <M as Behavior>::FLOWS;

    fn outline() -> &'static Outline {
        &const { M::OUTLINE.with_behavior(M::FLAGS, M::HANDLERS, M::STATISTICS) }
    }

    #[inline]
    fn lanes(this: &Self, direction: Direction, port: usize) -> usize {
        match direction {
            Direction::Input => M::input_lanes(this, port),
            Direction::Output => M::output_lanes(this).as_ref()[port],
        }
    }

    fn members(_: &Self, _: usize) -> Option<&dyn Members> {
        None
    }

    fn links(_: &Self, _: usize, _: Spot, _: &mut dyn FnMut(Link)) {}

    fn space(this: &Self) -> Option<&dyn AnySpace> {
        <M as Behavior>::space(this)
    }

    fn show_variable(this: &Self, variable: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        M::show(this, variable, f)
    }

    fn show_flowed(
        this: &Self,
        ticks: u128,
        variable: usize,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        M::show(
            M::flowed(this, &mut flow::context_at(ticks)).as_deref().unwrap_or(this),
            variable,
            f,
        )
    }

    fn prepare(_: &Self, stream: &Stream) -> AtomicState<M> {
        AtomicState { last: Ticks::ZERO, stream: MaybeStream::from_stream(stream), bag: None }
    }

    #[inline(always)]
    fn slots(_: &AtomicState<M>) -> usize {
        1
    }

    fn enter_phase<C: Setup<Base = Self::Base>>(
        this: View<'_, M>,
        kernel: &mut Kernel<C>,
        phase: Phase,
    ) {
        let (turn, bag) = Turn::of(this, kernel);
        match phase {
            Phase::Start => turn.start(bag),
            Phase::Restored => turn.report_restored(bag),
            Phase::Pause => M::flow_to(turn.model, turn.kernel.now.to_u128()),
            Phase::WarmUp => turn.warm_up(bag),
            Phase::Finish => turn.finalize(bag),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn act<C: Setup<Base = Self::Base>, A: Action, D: Destination<C, Self::Output>>(
        this: View<'_, M>,
        _: usize,
        kernel: &mut Kernel<C>,
        destination: &mut D,
    ) -> usize {
        let (turn, bag) = Turn::of(this, kernel);
        if const { matches!(A::STEP, Step::Fire) } {
            turn.fire(bag, destination)
        } else if const { matches!(A::STEP, Step::Send) } {
            turn.kernel.pop_imminent();
            turn.send(bag, destination);
            kernel.next_to_send()
        } else if const { matches!(A::STEP, Step::SendTaken) } {
            turn.send(bag, destination);
            NO_SLOT
        } else if const { matches!(A::STEP, Step::Settle) } {
            turn.kernel.pop_unsettled();
            turn.settle(bag);
            kernel.next_to_settle()
        } else {
            turn.settle(bag);
            NO_SLOT
        }
    }

    #[inline(always)]
    fn receive<C: Setup<Base = Self::Base>, K: Selector>(
        this: View<'_, M>,
        kernel: &mut Kernel<C>,
        input: Self::Input,
    ) {
        let (turn, bag) = Turn::of(this, kernel);
        if C::CLASSIC {
            turn.receive_alone::<K>(bag, input);
        } else {
            turn.receive_in_round::<K>(bag, input);
        }
    }

    fn measure(
        this: &Self,
        state: &AtomicState<M>,
        slot: usize,
        reading: &Reading<'_, Self::Base>,
    ) -> Self::Statistics {
        let mut cx = reading.atomic(slot, state.last);
        replies::show_standing_plan(&state.bag, &mut cx);
        if const { <M as Behavior>::FLOWS }
            && let Some(flowed) = M::flowed(this, &mut cx)
        {
            return M::with_fields(&flowed, M::statistics(&flowed, &cx));
        }
        M::with_fields(this, M::statistics(this, &cx))
    }

    fn walk(this: &mut Self, state: &mut AtomicState<M>, walk: &mut Walk<'_>) {
        saving::walk(this, state, walk);
    }
}
