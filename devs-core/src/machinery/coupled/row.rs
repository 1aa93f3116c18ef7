//! Components that are arrays or `Vec`s.

use alloc::{boxed::Box, vec::Vec};
use core::{hint::select_unpredictable, ops::Range};

use super::Peers;
use crate::{
    Model,
    machinery::{
        base::Phase,
        kernel::{Kernel, Reading, Setup, Survey, View, Walk},
    },
    random::Stream,
};

/// The kernel state of each element. It is on the heap even for an array, which may be large.
pub struct RowState<M: Model> {
    states: Box<[M::State]>,
    /// Where each element's slots start, and where the last one's end. Empty if the type fixes
    /// an element's size.
    starts: Box<[u32]>,
    held: Held<M>,
}

/// What the elements have sent in this round and is yet to be delivered, each with its sender.
pub(super) type Held<M> = Vec<(usize, <M as Model>::Output)>;

impl<M: Model> RowState<M> {
    #[inline(never)]
    #[must_use]
    pub fn prepare(models: &[M], stream: &Stream) -> Self {
        let prepare = |(element, model)| {
            if const { M::SHAPE.draws } {
                M::prepare(model, &stream.fork_index(element))
            } else {
                M::prepare(model, stream)
            }
        };
        let states: Box<[_]> = models.iter().enumerate().map(prepare).collect();
        let mut starts = Vec::new();
        if const { M::SHAPE.slots.is_none() } {
            starts.reserve_exact(states.len() + 1);
            starts.push(0);
            for (element, state) in states.iter().enumerate() {
                starts.push(super::ends_of([starts[element] as usize + M::slots(state)])[0]);
            }
        }
        Self { states, starts: starts.into(), held: Vec::new() }
    }

    #[must_use]
    pub fn slots(&self) -> usize {
        start::<M>(&self.starts, self.states.len())
    }

    /// The slots of one element, given the row's first.
    #[inline(always)]
    #[must_use]
    pub fn slots_of(&self, first: usize, element: usize) -> Range<usize> {
        first + start::<M>(&self.starts, element)..first + start::<M>(&self.starts, element + 1)
    }

    #[must_use]
    pub fn measure(
        &self,
        models: &[M],
        first: usize,
        reading: &Reading<'_, M::Base>,
    ) -> Vec<M::Statistics> {
        let measure = |(element, (model, state))| {
            M::measure(model, state, self.slots_of(first, element).start, reading)
        };
        models.iter().zip(&self.states).enumerate().map(measure).collect()
    }

    pub fn survey(&self, name: &str, models: &[M], first: usize, survey: &mut Survey<'_, M::Base>) {
        for (element, (model, state)) in models.iter().zip(&self.states).enumerate() {
            survey.visit(name, Some(element), model, state, self.slots_of(first, element).start);
        }
    }

    pub fn walk(&mut self, name: &'static str, models: &mut [M], walk: &mut Walk<'_>) {
        walk.elements(name, models.len());
        for (element, (model, state)) in models.iter_mut().zip(&mut self.states).enumerate() {
            walk.component(name, Some(element), model, state);
        }
    }
}

impl<M: Model> Clone for RowState<M> {
    fn clone(&self) -> Self {
        Self { states: self.states.clone(), starts: self.starts.clone(), held: Vec::new() }
    }
}

#[inline(always)]
fn start<M: Model>(starts: &[u32], element: usize) -> usize {
    match const { M::SHAPE.slots } {
        Some(each) => element * each,
        None => starts[element] as usize,
    }
}

/// Neighbouring elements of an array or `Vec`.
pub struct Row<'a, M: Model> {
    models: &'a mut [M],
    states: &'a mut [M::State],
    starts: &'a [u32],
    first: usize,
}

impl<'a, M: Model> Row<'a, M> {
    #[inline(always)]
    pub fn new(models: &'a mut [M], state: &'a mut RowState<M>, first: usize) -> Self {
        Self::with_held(models, state, first).0
    }

    #[inline(always)]
    pub(super) fn with_held(
        models: &'a mut [M],
        state: &'a mut RowState<M>,
        first: usize,
    ) -> (Self, &'a mut Held<M>) {
        // With equal lengths, one bounds check serves both.
        let states = &mut state.states[..models.len()];
        (Self { models, states, starts: &state.starts, first }, &mut state.held)
    }

    #[inline(never)]
    pub fn enter_phase<C: Setup<Base = M::Base>>(mut self, kernel: &mut Kernel<C>, phase: Phase) {
        if phase == Phase::Pause && !M::SHAPE.has_flows {
            return;
        }
        for element in 0..self.len() {
            self.at(element).enter_phase(kernel, phase);
        }
    }

    #[inline(always)]
    pub(super) fn elements(&mut self) -> (&mut [M], &mut [M::State]) {
        (self.models, self.states)
    }

    /// The slot after its last.
    #[inline(always)]
    pub(super) fn end(&self) -> usize {
        self.first + start::<M>(self.starts, self.len())
    }

    /// The index of the element that has `slot`, that element, and all the others.
    #[inline(always)]
    pub(super) fn split(&mut self, slot: usize) -> (usize, View<'_, M>, Others<'_, M>) {
        let Self { ref mut models, ref mut states, starts, first } = *self;
        let sender = match const { M::SHAPE.slots } {
            Some(each) => (slot - first) / each.max(1),
            None => starts.partition_point(|&start| start as usize <= slot - first) - 1,
        };
        let (model, models) = Gap::around(models, sender);
        let (state, states) = Gap::around(states, sender);
        let one = View::new(model, state, first + start::<M>(starts, sender));
        (sender, one, Others { models, states, starts, first })
    }
}

impl<M: Model> Peers<M> for Row<'_, M> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.models.len()
    }

    #[inline(always)]
    fn at(&mut self, element: usize) -> View<'_, M> {
        let first = self.first + start::<M>(self.starts, element);
        View::new(&mut self.models[element], &mut self.states[element], first)
    }
}

/// A row without the element that is sending.
pub struct Others<'a, M: Model> {
    models: Gap<'a, M>,
    states: Gap<'a, M::State>,
    starts: &'a [u32],
    first: usize,
}

impl<M: Model> Peers<M> for Others<'_, M> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.models.before.len() + 1 + self.models.after.len()
    }

    #[inline(always)]
    fn at(&mut self, element: usize) -> View<'_, M> {
        let first = self.first + start::<M>(self.starts, element);
        View::new(self.models.at(element), self.states.at(element), first)
    }
}

/// A slice with one element borrowed elsewhere.
struct Gap<'a, T> {
    before: &'a mut [T],
    after: &'a mut [T],
}

impl<'a, T> Gap<'a, T> {
    #[inline(always)]
    fn around(items: &'a mut [T], index: usize) -> (&'a mut T, Self) {
        let (before, rest) = items.split_at_mut(index);
        let (item, after) = rest.split_first_mut().expect("each slot lies in an element");
        (item, Self { before, after })
    }

    #[inline(always)]
    fn at(&mut self, index: usize) -> &mut T {
        // A receiver that is drawn at random is as likely on one side as on the other.
        let skipped = self.before.len() + 1;
        let is_after = index >= skipped;
        let side = select_unpredictable(is_after, &mut *self.after, &mut *self.before);
        &mut side[select_unpredictable(is_after, index.wrapping_sub(skipped), index)]
    }
}
