//! One cell, as its rule sees it.

use alloc::{
    string::{String, ToString},
    vec::Vec,
};
use core::{fmt, mem};

use super::{
    Rule,
    layout::{Layout, distance},
    rule::TicksOf,
};
use crate::{random::Stream, time::TimeIn};

/// The cell that a [`Rule`] is asked about: its neighbours, position, time and random stream.
pub struct Cell<'a, R: Rule<D, M>, const D: usize = 2, M = ()> {
    /// The states round this cell, whose own is at `middle`. A vector loop gives each cell just
    /// those within reach, so that the indices are the same for all.
    pub(super) window: &'a [R::State],
    pub(super) middle: usize,
    pub(super) strides: [usize; D],
    pub(super) index: usize,
    pub(super) inputs: &'a [R::Input],
    pub(super) scene: &'a Scene<'a, R::State, TicksOf<R>, D>,
    pub(super) memory: &'a mut M,
    pub(super) effects: &'a mut Effects<R::Output>,
    pub(super) rng: Option<Stream>,
    /// Whether the rule has so far used only the neighbourhood and the position. Such an answer
    /// stays the same until a neighbour changes.
    pub(super) is_pure: bool,
}

/// All that the cells of one round may read.
pub(super) struct Scene<'a, S, T, const D: usize> {
    pub layout: &'a Layout<D>,
    pub states: &'a [S],
    /// Empty while no cell has another planned state than its own.
    pub targets: &'a [S],
    /// In how many answers each cell has drawn. Empty until one does.
    pub draws: &'a [u64],
    pub stream: &'a Stream,
    pub now: T,
}

impl<S: PartialEq, T, const D: usize> Scene<'_, S, T, D> {
    /// Whether the planned state of the cell at `index` is not `state`, if plans are kept.
    #[inline(always)]
    pub fn plans_other_than(&self, state: &S, index: usize) -> bool {
        self.targets.get(index).is_some_and(|target| target != state)
    }
}

/// What cells did besides answering, each with the cell's index.
#[derive(Clone, Debug)]
pub(super) struct Effects<O> {
    pub sent: Vec<(u32, O)>,
    pub drew: Vec<u32>,
    pub failure: Option<(usize, String)>,
}

impl<O> Effects<O> {
    pub const fn new() -> Self {
        Self { sent: Vec::new(), drew: Vec::new(), failure: None }
    }

    #[cold]
    pub fn fail(&mut self, index: usize, message: &dyn fmt::Display) {
        if self.failure.as_ref().is_none_or(|(first, _)| index < *first) {
            self.failure = Some((index, message.to_string()));
        }
    }
}

impl<'a, R: Rule<D, M>, const D: usize, M> Cell<'a, R, D, M> {
    /// Whether a loop over a whole word can pay, by using vector instructions. Other rules are
    /// called from one place only, where the compiler then inlines them however long they are.
    pub(super) const MAY_VECTORIZE: bool = !R::INERTIAL
        && size_of::<M>() == 0
        && size_of::<R::State>() <= 4
        && !mem::needs_drop::<R::State>();

    /// Its own state.
    #[inline(always)]
    #[must_use]
    pub fn state(&self) -> &'a R::State {
        self.state_at(0)
    }

    /// The state of the neighbour at `offset`.
    ///
    /// # Panics
    /// Unless the offset is zero or among [`Rule::NEIGHBOURS`], since no other cell wakes this one.
    #[inline(always)]
    #[must_use]
    #[track_caller]
    pub fn at(&self, offset: [i32; D]) -> &'a R::State {
        if offset != [0; D] && !R::NEIGHBOURS.contains(&offset) {
            not_a_neighbour(&offset);
        }
        self.state_at(distance(&self.strides, offset))
    }

    /// The state of the neighbour at `NEIGHBOURS[number]`.
    ///
    /// # Panics
    /// If there are not so many.
    #[inline(always)]
    #[must_use]
    #[track_caller]
    pub fn neighbour(&self, number: usize) -> &'a R::State {
        self.state_at(distance(&self.strides, R::NEIGHBOURS[number]))
    }

    /// The states of its neighbours, in the order of [`Rule::NEIGHBOURS`].
    #[inline(always)]
    pub fn neighbours(
        &self,
    ) -> impl ExactSizeIterator<Item = &'a R::State> + Clone + use<'a, R, D, M> {
        let Self { window, middle, strides, .. } = *self;
        R::NEIGHBOURS
            .iter()
            .map(move |&offset| Self::read(window, middle, distance(&strides, offset)))
    }

    /// The number of neighbours whose state passes `test`.
    #[inline(always)]
    pub fn count(&self, test: impl Fn(&R::State) -> bool) -> usize {
        if R::NEIGHBOURS.len() > u8::MAX.into() {
            return self.neighbours().filter(|state| test(state)).count();
        }
        // In bytes, one vector instruction counts for many cells.
        self.neighbours().fold(0, |count: u8, state| count.wrapping_add(test(state).into())).into()
    }

    /// Its coordinates, each counted from 0.
    #[inline]
    #[must_use]
    pub fn position(&self) -> [usize; D] {
        self.scene.layout.position(self.index)
    }

    /// The inputs that reach it in this round, in order of arrival. See [`Rule::receivers`].
    #[inline(always)]
    #[must_use]
    pub fn inputs(&self) -> &'a [R::Input] {
        self.inputs
    }

    /// The state that was last planned for it, or its own if no change is pending.
    #[inline(always)]
    pub fn planned(&mut self) -> &'a R::State {
        const {
            assert!(
                R::INERTIAL || R::QUEUES_RETURNS,
                "`planned` needs the rule's `QUEUES_RETURNS`"
            );
        }
        self.is_pure = false;
        self.scene.targets.get(self.index).unwrap_or(self.state())
    }

    /// The simulated time.
    #[inline(always)]
    pub fn now(&mut self) -> TimeIn<R::Base> {
        self.is_pure = false;
        TimeIn::from_ticks(self.scene.now)
    }

    /// Its own random stream, which follows from the seed, the replication, the space's path and
    /// the cell's position. What other cells draw does not change it.
    #[inline]
    pub fn rng(&mut self) -> &mut Stream {
        self.is_pure = false;
        // A count takes less memory than a generator, so each answer that draws starts a new one.
        self.rng.get_or_insert_with(|| {
            let Scene { layout, draws, stream, .. } = self.scene;
            self.effects.drew.push(self.index as u32);
            let earlier = draws.get(self.index).copied().unwrap_or(0);
            stream.fork_index(layout.number(self.index)).fork_index(earlier as usize)
        })
    }

    /// What it remembers. A change here is immediate, and wakes no cell.
    #[inline(always)]
    pub fn memory(&mut self) -> &mut M {
        self.is_pure = false;
        self.memory
    }

    /// Sends a message from the space, in the next round at this time.
    #[inline]
    pub fn send(&mut self, output: R::Output) {
        self.is_pure = false;
        self.effects.sent.push((self.index as u32, output));
    }

    /// Ends the run with an error that gives `message`, the time and this cell.
    #[inline]
    pub fn fail(&mut self, message: impl fmt::Display) {
        self.is_pure = false;
        self.effects.fail(self.index, &message);
    }

    #[inline(always)]
    fn state_at(&self, distance: isize) -> &'a R::State {
        Self::read(self.window, self.middle, distance)
    }

    #[inline(always)]
    fn read(window: &[R::State], middle: usize, distance: isize) -> &R::State {
        let index = middle.wrapping_add_signed(distance);
        // The index is always in range. `min` proves it, and so keeps tests out of a vector loop.
        &window[if Self::MAY_VECTORIZE { index.min(window.len() - 1) } else { index }]
    }
}

#[cold]
#[track_caller]
fn not_a_neighbour(offset: &[i32]) -> ! {
    panic!("the rule reads the cell at {offset:?}, which is not among its `NEIGHBOURS`")
}

impl<R: Rule<D, M>, const D: usize, M> fmt::Debug for Cell<'_, R, D, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cell").field("position", &self.position()).finish_non_exhaustive()
    }
}
