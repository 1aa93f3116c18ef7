//! The second half of a round: the rule is asked about the woken cells, and its answers are queued.

use alloc::{boxed::Box, format, string::String, vec::Vec};
use core::ops::Range;

use super::Engine;
use crate::{
    PortValue,
    cells::{
        Cell, Rule,
        bits::{WORD, bit, members},
        cell::Scene,
        evaluate::{Answers, Evaluator},
        rule::TicksOf,
        sorting::in_order,
        threads::{self, Job},
    },
    machinery::outline::port::Ports,
    time::Ticks,
};

/// The parts of the engine that a rule may read. A method could not leave the others free.
macro_rules! scene {
    ($engine:ident, $now:ident) => {
        &Scene {
            layout: &$engine.layout,
            states: &$engine.states,
            targets: &$engine.targets,
            draws: &$engine.draws,
            stream: &$engine.stream,
            now: $now,
        }
    };
}

impl<R: Rule<D, M>, const D: usize, M: Send> Engine<R, D, M> {
    /// Asks about each cell that is woken or has input, once.
    #[inline(always)]
    pub fn ask(&mut self, now: TicksOf<R>, inputs: &[R::Input]) -> Result<(), String> {
        if R::QUEUES_RETURNS && !self.keeps_plans() && self.pending.next_time() != Ticks::MAX {
            self.begin_keeping_plans();
        }
        let mut receivers = Vec::new();
        if Self::HAS_INPUTS && !inputs.is_empty() {
            receivers = self.ask_receivers(now, inputs)?;
        }
        let tiles = if self.waking.is_dense {
            self.ask_densely(now)
        } else {
            self.ask_sparsely(now, !receivers.is_empty())
        };
        for index in receivers {
            self.has_input.0[index / WORD] &= !bit(index);
        }
        self.queue_answers(now, tiles)?;
        if R::INERTIAL {
            self.pending.drop_replaced(self.layout.len, |index| self.arrivals[index]);
        }
        Ok(())
    }

    /// Asks about the cells that have input, and returns them.
    fn ask_receivers(
        &mut self,
        now: TicksOf<R>,
        inputs: &[R::Input],
    ) -> Result<Vec<usize>, String> {
        let (mut deliveries, mut cells) = (Vec::new(), Vec::new());
        for (number, input) in inputs.iter().enumerate() {
            self.rule.receivers(input, &mut cells);
            for at in cells.drain(..) {
                if !self.layout.contains(at) {
                    let (port, shape) = (R::Input::PORTS[input.port()].name, self.layout.shape);
                    return Err(format!(
                        "an input on `{port}` goes to the cell {at:?}, but the shape of the space is {shape:?}"
                    ));
                }
                deliveries.push((self.layout.index(at), number));
            }
        }
        let order = in_order(deliveries.iter().map(|&(index, _)| (0, index as u32)));
        let deliveries: Vec<_> = order.map(|at| deliveries[at]).collect();

        let scene = scene!(self, now);
        let mut evaluator =
            Evaluator::sparse(&self.rule, scene, &mut self.memories, &mut self.answers[0]);
        let mut receivers = Vec::new();
        for deliveries in deliveries.chunk_by(|one, next| one.0 == next.0) {
            let index = deliveries[0].0;
            let inputs: Vec<_> =
                deliveries.iter().map(|&(_, number)| inputs[number].clone()).collect();
            evaluator.each_cell(&[index as u32], &inputs);
            self.has_input.insert(index);
            self.had_input.insert(index);
            receivers.push(index);
        }
        Ok(receivers)
    }

    /// Returns the number of tiles that have answers, which is 1.
    #[inline]
    fn ask_sparsely(&mut self, now: TicksOf<R>, has_inputs: bool) -> usize {
        let scene = scene!(self, now);
        let mut evaluator =
            Evaluator::sparse(&self.rule, scene, &mut self.memories, &mut self.answers[0]);
        let woken = self.waking.woken();
        if has_inputs {
            let unasked = woken.split(|&index| self.has_input.contains(index as usize));
            unasked.for_each(|cells| evaluator.each_cell(cells, &[]));
        } else {
            evaluator.each_cell(woken, &[]);
        }
        1
    }

    /// Returns the number of tiles that have answers.
    #[inline(never)]
    fn ask_densely(&mut self, now: TicksOf<R>) -> usize {
        let (words, tile_words) = (self.layout.words(), self.tuning.tile_words);
        let tiles = words.len().div_ceil(tile_words);
        self.answers.resize_with(tiles, Answers::new);

        let (rule, scene) = (&self.rule, scene!(self, now));
        let (waking, has_input, had_input) = (&self.waking, &self.has_input, &self.had_input);
        let (is_pure, whole_word_from) = (self.is_pure, self.tuning.whole_word_from);
        let keeps_plans = self.keeps_plans();
        let is_on_its_way = |index: usize| scene.plans_other_than(&scene.states[index], index);
        let ask_tile = &|mut evaluator: Evaluator<R, D, M>, words: Range<usize>| {
            let mut tries_whole_words = Cell::<R, D, M>::MAY_VECTORIZE && is_pure;
            for (word, woken) in words.clone().zip(waking.woken_in(words)) {
                let cells = scene.layout.cells.0[word];
                let woken = woken & cells & if Self::HAS_INPUTS { !has_input.0[word] } else { !0 };
                if woken == 0 {
                    continue;
                }
                if Cell::<R, D, M>::MAY_VECTORIZE
                    && tries_whole_words
                    && let Some(delay) = evaluator.answers.delay
                    && woken.count_ones() >= whole_word_from
                    && is_unbroken(cells)
                    && (!Self::HAS_INPUTS || had_input.0[word] == 0)
                    && !(keeps_plans && members(word, woken).any(is_on_its_way))
                {
                    tries_whole_words = evaluator.whole_word(word, woken, delay);
                    if tries_whole_words {
                        continue;
                    }
                }
                let mut list = [0; WORD];
                let listed = members(word, woken)
                    .zip(&mut list)
                    .map(|(index, at)| *at = index as u32)
                    .count();
                evaluator.each_cell(&list[..listed], &[]);
            }
        };

        let memories = self.memories[words.start * WORD..].chunks_mut(tile_words * WORD);
        let tiles_parts = words.clone().step_by(tile_words).zip(memories).zip(&mut self.answers);
        let jobs = tiles_parts.map(|((start, memories), answers)| -> Job {
            let evaluator =
                Evaluator { rule, scene, memories, first: start * WORD, is_dense: true, answers };
            Box::new(move || ask_tile(evaluator, start..words.end.min(start + tile_words)))
        });
        threads::run(jobs.collect(), self.threads);
        tiles
    }

    /// Takes in what the rule answered and did in the first `tiles` tiles.
    #[inline(always)]
    fn queue_answers(&mut self, now: TicksOf<R>, tiles: usize) -> Result<(), String> {
        let keeps_plans = self.keeps_plans();
        let mut plan = |index: usize, state: &R::State, due: TicksOf<R>| {
            let arrival = &mut self.arrivals[index];
            if R::INERTIAL || due != Ticks::MAX {
                let is_last = R::INERTIAL || *arrival == Ticks::MAX || due > *arrival;
                *arrival = if is_last { due } else { *arrival };
                self.targets[index] = state.clone();
            }
        };
        for answers in &mut self.answers[..tiles] {
            let Answers { delay, patch, others, effects, are_pure, .. } = answers;
            if let Some((index, message)) = effects.failure.take() {
                self.culprit = Some(index);
                return Err(message);
            }
            self.is_pure &= *are_pure;
            if Self::HAS_OUTPUTS {
                self.outbox.append(&mut effects.sent);
            }
            if !effects.drew.is_empty() {
                self.draws.resize(self.layout.len, 0);
                effects.drew.drain(..).for_each(|index| self.draws[index as usize] += 1);
            }
            if let Some(delay) = delay.take() {
                let due = now.saturating_add(delay);
                let cells =
                    patch.words.iter().flat_map(|&(word, bits)| members(word as usize, bits));
                for (index, state) in cells.zip(&patch.states).take_while(|_| keeps_plans) {
                    plan(index, state, due);
                }
                self.pending.push_patch(now, due, patch);
            }
            for (due, index, state) in others.iter().take_while(|_| keeps_plans) {
                plan(*index as usize, state, *due);
            }
            self.pending.push_mixed(now, others);
        }
        Ok(())
    }
}

/// Whether the set bits of a word that has some are all next to each other.
#[inline]
fn is_unbroken(bits: u64) -> bool {
    let run = bits >> bits.trailing_zeros();
    run & run.wrapping_add(1) == 0
}
