//! A random cell model, in a form that both a space and a plain model can run.

use alloc::vec::Vec;

use crate::prelude::*;

/// What a cell can know, however it is implemented.
pub trait Facts {
    /// Its own, and its neighbours'.
    fn states(&self) -> (u8, Vec<u8>);
    fn position(&self) -> Vec<usize>;
    fn now(&mut self) -> Time;
    fn rng(&mut self) -> &mut Stream;
    fn memory(&mut self) -> Option<&mut u64>;
}

/// What can be seen of one round: its time, its outputs by cell, and the states after it.
pub type Round = (Time, Vec<(usize, u8)>, Vec<u8>);

#[derive(Clone, Debug)]
pub struct Scenario {
    pub seed: u64,
    pub shape: Vec<usize>,
    pub wraps: Vec<bool>,
    pub neighbours: Vec<Vec<i32>>,
    pub inertial: bool,
    pub has_memory: bool,
    has_ports: bool,
    /// One answer in this many is a change.
    calm: u64,
    /// The number of different delays. With 0, the first two thirds of the cells have a long one
    /// and the rest a short one, so that whole words have changes pending while others wake them.
    delays: u64,
    /// From this state on, a cell looks at the time and draws. The answers of others are pure.
    impure_from: u8,
}

fn mix(key: u64, word: u64) -> u64 {
    let product = (key ^ word).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ product >> 29
}

impl Scenario {
    pub const OUTSIDE: u8 = 7;
    const ROUNDS: usize = 24;

    pub fn random(
        seed: u64,
        neighbours: Vec<Vec<i32>>,
        inertial: bool,
        has_memory: bool,
        has_ports: bool,
    ) -> Self {
        let rng = &mut Stream::new(seed, 1);
        let axes = neighbours[0].len();
        // Rows are short, or about one or two words long.
        let width = *rng.choose(&[1, 2, 9, 63, 64, 65, 130]).unwrap();
        let longest = if width < 10 { 12 / axes } else { 6 / axes + 1 };
        let shape = (1..axes).map(|_| 1 + rng.below(longest)).chain([width]).collect();
        let wraps = (0..axes).map(|_| rng.chance(0.6)).collect();
        let calm = *rng.choose(&[1, 2, 4, 7]).unwrap();
        let delays = *rng.choose(&[0, 0, 1, 3, 50]).unwrap();
        let impure_from = *rng.choose(&[0, 3, u8::MAX, u8::MAX]).unwrap();
        Self {
            seed,
            shape,
            wraps,
            neighbours,
            inertial,
            has_memory,
            has_ports,
            calm,
            delays,
            impure_from,
        }
    }

    pub fn cells(&self) -> usize {
        self.shape.iter().product()
    }

    pub fn number(&self, at: &[usize]) -> usize {
        at.iter().zip(&self.shape).fold(0, |number, (at, len)| number * len + at)
    }

    pub fn position(&self, cell: usize) -> Vec<usize> {
        let stride = |axis: usize| self.shape[axis + 1..].iter().product::<usize>();
        (0..self.shape.len()).map(|axis| cell / stride(axis) % self.shape[axis]).collect()
    }

    pub fn initial(&self, cell: usize) -> u8 {
        (mix(self.seed, cell as u64) % 3) as u8
    }

    /// The cells that get an input for the cell `first`.
    pub fn receivers(&self, first: usize) -> impl Iterator<Item = usize> + use<> {
        (first..self.cells()).step_by(5).take(2)
    }

    /// Whether the cell's states leave the space.
    pub fn is_linked(&self, cell: usize) -> bool {
        self.has_ports && cell.is_multiple_of(7)
    }

    /// The rule's answer, and perhaps a value to send.
    pub fn answer(
        &self,
        cell: &mut impl Facts,
        inputs: &[u8],
    ) -> (Option<(u8, Duration)>, Option<u8>) {
        let (own, neighbours) = cell.states();
        let seen = neighbours.iter().chain(inputs).chain([&own]).map(|&state| u64::from(state));
        let number = self.number(&cell.position());
        let mut key = seen.fold(mix(self.seed, number as u64), mix);
        let is_impure = own >= self.impure_from;
        if is_impure {
            key = mix(mix(key, cell.now().ticks()), cell.rng().below(3) + cell.rng().below(3));
        }
        if let Some(memory) = cell.memory() {
            key = mix(key, *memory);
            *memory = key % 2;
        }
        let pick = |salt, count| mix(mix(key, salt), salt) % count;
        let state = if pick(1, self.calm) == 0 { pick(2, 4) as u8 } else { own };
        let delay = match pick(3, self.delays.max(1)) {
            _ if self.delays == 0 && number * 3 < self.cells() * 2 => Duration::from_secs(3),
            // Only a fall is without delay, so that each time has an end.
            1 if state < own => Duration::ZERO,
            7 => Duration::INFINITY,
            other => Duration::from_secs(other + 1),
        };
        let sends = self.has_ports && is_impure && pick(4, 20) == 0;
        ((pick(5, 8) > 0).then_some((state, delay)), sends.then_some(100 + state))
    }

    /// Runs a model of this scenario, with the scenario's inputs.
    pub fn play<M: Model<Base = Nanos>>(
        &self,
        model: M,
        poke: impl Fn((usize, u8)) -> Option<M::Input>,
        note: impl Fn(M::Output) -> (usize, u8),
        states: impl Fn(&M) -> Vec<u8>,
    ) -> Vec<Round> {
        let mut sim = Simulation::builder(model).seed(self.seed).build().unwrap();
        let rng = &mut Stream::new(self.seed, 2);
        for _ in 0..if self.has_ports { 8 } else { 0 } {
            let input = poke((rng.below(self.cells()), rng.below(9))).unwrap();
            sim.schedule(Time::from_millis(500 * rng.below(12)), input).unwrap();
        }
        let round = |_| {
            let mut notes = Vec::new();
            let time = sim.step_with(|_, output| notes.push(note(output))).unwrap()?;
            Some((time, notes, states(sim.model())))
        };
        (0..Self::ROUNDS).map_while(round).collect()
    }
}
