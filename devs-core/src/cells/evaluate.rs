//! Asking the rule about woken cells, one at a time or a whole word at once.

use alloc::vec::Vec;
use core::{array, fmt, mem};

use super::{
    Cell, Rule,
    bits::{WORD, pack},
    cell::{Effects, Scene},
    changes::Patch,
    rule::TicksOf,
};
use crate::machinery::outline::port::Ports;
use crate::time::{DurationIn, Ticks, TimeBase};

/// What the rule answered for one stretch of cells.
#[derive(Clone, Debug)]
pub(super) struct Answers<S, T, O> {
    /// In a dense round, the delay of the first change. Most rounds have no other.
    pub delay: Option<T>,
    /// The changes with that delay.
    pub patch: Patch<S>,
    /// The other changes, each with its due time.
    pub others: Vec<(T, u32, S)>,
    pub effects: Effects<O>,
    /// Whether each answer followed from the neighbourhood and the position alone.
    pub are_pure: bool,
    /// The cell at which the rule panicked.
    pub panicked: Option<usize>,
}

impl<S, T, O> Answers<S, T, O> {
    pub fn new() -> Self {
        let (patch, others, effects) = (Patch::new(), Vec::new(), Effects::new());
        Self { delay: None, patch, others, effects, are_pure: true, panicked: None }
    }
}

/// Asks a rule about one stretch of cells.
pub(super) struct Evaluator<'a, R: Rule<D, M>, const D: usize, M> {
    pub rule: &'a R,
    pub scene: &'a Scene<'a, R::State, TicksOf<R>, D>,
    /// The cells' memories, from the index `first` on.
    pub memories: &'a mut [M],
    pub first: usize,
    /// Whether the cells come in rising order, as a patch needs them.
    pub is_dense: bool,
    pub answers: &'a mut Answers<R::State, TicksOf<R>, R::Output>,
}

impl<'a, R: Rule<D, M>, const D: usize, M> Evaluator<'a, R, D, M> {
    /// For cells anywhere in the space, in any order.
    #[inline]
    pub fn sparse(
        rule: &'a R,
        scene: &'a Scene<'a, R::State, TicksOf<R>, D>,
        memories: &'a mut [M],
        answers: &'a mut Answers<R::State, TicksOf<R>, R::Output>,
    ) -> Self {
        Self { rule, scene, memories, first: 0, is_dense: false, answers }
    }

    /// Asks about each of these cells, which all have the same inputs.
    #[inline(never)]
    pub fn each_cell(&mut self, cells: &[u32], inputs: &[R::Input]) {
        let Self { rule, scene, first, is_dense, .. } = *self;
        let Self { memories, answers, .. } = self;
        let (states, strides) = (scene.states, scene.layout.strides);
        let inputs = if R::Input::PORTS.is_empty() { &[] } else { inputs };
        for &index in cells {
            let index = index as usize;
            let mut cell = Cell {
                window: states,
                middle: index,
                strides,
                index,
                inputs,
                scene,
                memory: &mut memories[if size_of::<M>() == 0 { 0 } else { index - first }],
                effects: &mut answers.effects,
                rng: None,
                is_pure: true,
            };
            let answer = ask(rule, &mut cell, &mut answers.panicked);
            answers.are_pure &= Cell::<R, D, M>::MAY_VECTORIZE && cell.is_pure;
            let Some((state, delay)) = answer else { continue };
            let is_return = || R::QUEUES_RETURNS && scene.plans_other_than(&state, index);
            let is_news = if R::INERTIAL {
                state != scene.targets[index]
            } else {
                state != *cell.state() || is_return()
            };
            if !is_news {
                continue;
            }
            let due = scene.now.saturating_add(delay.ticks());
            if due == Ticks::MAX && delay.is_finite() {
                answers.effects.fail(index, &Overflow(delay));
            } else if is_dense && *answers.delay.get_or_insert(delay.ticks()) == delay.ticks() {
                answers.patch.push(index, state);
            } else {
                answers.others.push((due, index as u32, state));
            }
        }
    }

    /// Asks about all the cells of one word in a loop without branches, and keeps the changes of
    /// the `woken` ones. That is only the same as asking those if every answer so far was pure.
    ///
    /// Returns `false`, and keeps nothing, if an answer is not pure or has another delay.
    #[inline(never)]
    pub fn whole_word(&mut self, word: usize, woken: u64, delay: TicksOf<R>) -> bool {
        let Self { rule, scene, memories, answers, .. } = self;
        let (cells, reach, strides) =
            (scene.layout.cells.0[word], scene.layout.reach, scene.layout.strides);
        let (skipped, len) = (cells.trailing_zeros() as usize, cells.count_ones() as usize);
        let start = word * WORD + skipped;
        let windows = scene.states[start - reach..start + len + reach].windows(2 * reach + 1);

        let mut states: [R::State; WORD] = array::from_fn(|_| scene.states[0].clone());
        let (mut differ, mut is_regular) = ([0; WORD], true);
        let (effects, memory) = (&mut Effects::new(), &mut memories[0]);
        let results = states[skipped..][..len].iter_mut().zip(&mut differ[skipped..][..len]);
        for (at, (window, (state, differs))) in windows.zip(results).enumerate() {
            let (index, inputs, rng) = (start + at, &[], None);
            let mut cell = Cell {
                window,
                middle: reach,
                strides,
                index,
                inputs,
                scene,
                memory,
                effects,
                rng,
                is_pure: true,
            };
            let expected = cell.state();
            let (next, changes, its_delay) = match ask(*rule, &mut cell, &mut answers.panicked) {
                Some((next, its_delay)) => (next.clone(), next != *expected, its_delay.ticks()),
                None => (expected.clone(), false, delay),
            };
            is_regular &= cell.is_pure & (!changes | (its_delay == delay));
            (*state, *differs) = (next, changes.into());
        }

        let changed = pack(&differ) & woken;
        if is_regular && changed != 0 {
            answers.patch.words.push((word as u32, changed));
            let mut left = changed;
            answers.patch.states.extend((0..changed.count_ones()).map(|_| {
                let lowest = left.trailing_zeros() as usize % WORD;
                left &= left.wrapping_sub(1);
                states[lowest].clone()
            }));
        }
        is_regular
    }
}

/// Calls the rule, and notes the cell in `panicked` if it panics.
#[inline(always)]
fn ask<R: Rule<D, M>, const D: usize, M>(
    rule: &R,
    cell: &mut Cell<R, D, M>,
    panicked: &mut Option<usize>,
) -> Option<(R::State, DurationIn<R::Base>)> {
    /// It is dropped only by a panic, so it costs nothing otherwise.
    struct Blame<'a>(&'a mut Option<usize>, usize);

    impl Drop for Blame<'_> {
        #[inline(always)]
        fn drop(&mut self) {
            *self.0 = Some(self.1);
        }
    }

    let blame = Blame(panicked, cell.index);
    let answer = rule.next(cell);
    mem::forget(blame);
    answer
}

struct Overflow<B: TimeBase>(DurationIn<B>);

impl<B: TimeBase> fmt::Display for Overflow<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "time overflows: a delay of {} ends past the last time that `{}` can count; \
             return `None` for no change, or choose a coarser time base",
            self.0,
            B::NAME
        )
    }
}
