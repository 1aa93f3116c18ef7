//! A space as an atomic model: one slot to the kernel, and one round for each of its transitions.

use alloc::vec::Vec;
use core::fmt;

use super::{Rule, Space};
use crate::{
    Context,
    machinery::{
        atomic::{Behavior, Emit, Inbox, Interface, NextEvent, Outbox, TimeAdvance, plan_after},
        base::{BehaviorFlags, Phase, Style},
        kernel::Walk,
        outline::{Declaration, HandlerOutline, Outline, VariableOutline, port::AnyPort},
    },
    observe::AnySpace,
    random::Stream,
    statistics::{Statistic, Summary, statistic::join},
    time::{Nanos, TimeBase, TimeIn},
};

/// The statistics of a [`Space`].
///
/// For others, a coupled model's formula can read the cells: `self.forest.count(|tree| ..)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SpaceStatistics<B: TimeBase = Nanos> {
    /// The number of cells.
    pub cells: usize,
    /// The changes that cells have made since the start or the warm-up.
    pub changes: u64,
    /// When the last of them was.
    pub last_change: Option<TimeIn<B>>,
}

impl<B: TimeBase> Statistic<B> for SpaceStatistics<B> {
    fn record(&self, name: &str, now: TimeIn<B>, summary: &mut Summary) {
        self.cells.record(&join(name, "cells"), now, summary);
        self.changes.record(&join(name, "changes"), now, summary);
        self.last_change.record(&join(name, "last_change"), now, summary);
    }
}

/// The inputs of one round, in order of arrival.
pub struct Arrivals<I>(Vec<I>);

impl<I> Default for Arrivals<I> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<I> Inbox<I> for Arrivals<I> {
    fn put(&mut self, input: I) {
        self.0.push(input);
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn clear(&mut self) {
        self.0.clear();
    }
}

#[diagnostic::do_not_recommend]
impl<R: Rule<D, M>, const D: usize, M> Interface for Space<R, D, M> {
    type Base = R::Base;
    type Input = R::Input;
    type Output = R::Output;
    type Inbox = Arrivals<R::Input>;
    type Lanes = R::Lanes;
    type WithFields<S: Statistic<R::Base>> = R::WithFields<S>;
    const DECLARATION: Declaration = R::DECLARATION;
    // A rule's fields never change, so no trace or report shows them as state.
    const OUTLINE: Outline = Outline { state: &[], has_cells: true, ..R::OUTLINE };

    fn with_fields<S: Statistic<R::Base>>(this: &Self, methods: S) -> R::WithFields<S> {
        R::with_fields(this.rule(), methods)
    }

    fn input_lanes(this: &Self, port: usize) -> usize {
        R::input_lanes(this.rule(), port)
    }

    fn output_lanes(this: &Self) -> R::Lanes {
        R::output_lanes(this.rule())
    }

    fn show(_: &Self, _: usize, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        Ok(())
    }

    fn restart_collectors(this: &mut Self, _: TimeIn<R::Base>, _: Phase) {
        (this.changes, this.last_change) = (0, None);
    }

    fn walk_fields(this: &mut Self, walk: &mut Walk<'_>) {
        this.engine.walk(walk);
        walk.value(&mut this.changes);
        walk.value(&mut this.last_change);
    }
}

#[diagnostic::do_not_recommend]
impl<R: Rule<D, M>, const D: usize, M: Default + Send> Behavior for Space<R, D, M> {
    type Stream = Stream;
    type Statistics = SpaceStatistics<R::Base>;
    const FLAGS: BehaviorFlags = BehaviorFlags {
        style: Style::Textbook,
        takes_bag: true,
        confluent: true,
        sends_on_input: false,
        shortcuts: &[],
        timed: true,
        has_initial_elapsed: false,
        dense: false,
        reads_elapsed: true,
        reads_remaining: false,
    };
    const HANDLERS: &'static [HandlerOutline] = &[];
    const STATISTICS: &'static [VariableOutline] = &[
        VariableOutline::plain("cells", "usize", "The number of cells."),
        VariableOutline::plain("changes", "u64", "The changes that cells have made."),
        VariableOutline::plain("last_change", "Option<Time>", "When the last of them was."),
    ];
    const HAS_CELLS: bool = true;

    fn space(this: &Self) -> Option<&dyn AnySpace> {
        Some(&this.engine)
    }

    fn start(
        this: &mut Self,
        _: &mut Outbox<impl Emit<R::Output>>,
        cx: &mut Context<R::Base>,
    ) -> NextEvent<R::Base> {
        let started = this.engine.start(cx.rng());
        started.unwrap_or_else(|message| cx.fail(message));
        this.next_event(cx)
    }

    #[inline]
    fn change_cells(this: &mut Self, now: TimeIn<R::Base>) -> u64 {
        let changes = this.engine.change(now.ticks()) as u64;
        if changes > 0 {
            (this.changes, this.last_change) = (this.changes + changes, Some(now));
        }
        changes
    }

    #[inline]
    fn output(this: &Self, out: &mut Outbox<impl Emit<R::Output>>, _: &Context<R::Base>) {
        for (_, output) in &this.engine.outbox {
            out.0.emit::<AnyPort>(output.clone());
        }
    }

    #[inline]
    fn planned(
        this: &mut Self,
        _: &mut Outbox<impl Emit<R::Output>>,
        cx: &mut Context<R::Base>,
    ) -> NextEvent<R::Base> {
        Self::confluent(this, &Arrivals::default(), cx)
    }

    fn external(
        this: &mut Self,
        inbox: &Arrivals<R::Input>,
        _: &mut Outbox<impl Emit<R::Output>>,
        cx: &mut Context<R::Base>,
    ) -> NextEvent<R::Base> {
        this.engine.change_nothing();
        this.ask(&inbox.0, cx)
    }

    #[inline]
    fn confluent(
        this: &mut Self,
        inbox: &Arrivals<R::Input>,
        cx: &mut Context<R::Base>,
    ) -> NextEvent<R::Base> {
        this.engine.outbox.clear();
        this.ask(&inbox.0, cx)
    }

    fn statistics(this: &Self, _: &Context<R::Base>) -> SpaceStatistics<R::Base> {
        let Self { changes, last_change, .. } = *this;
        SpaceStatistics { cells: this.engine.layout.count(), changes, last_change }
    }
}

impl<R: Rule<D, M>, const D: usize, M: Send> Space<R, D, M> {
    #[inline(never)]
    fn ask(&mut self, inputs: &[R::Input], cx: &mut Context<R::Base>) -> NextEvent<R::Base> {
        let asked = self.engine.ask(cx.now().ticks(), inputs);
        asked.unwrap_or_else(|message| cx.fail(message));
        self.next_event(cx)
    }

    #[inline]
    fn next_event(&self, cx: &Context<R::Base>) -> NextEvent<R::Base> {
        let next = TimeIn::from_ticks(self.engine.next_time(cx.now().ticks()));
        plan_after(cx, || (next - cx.now()).next_event())
    }
}
