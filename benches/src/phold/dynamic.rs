//! PHOLD on the textbook simulator.

use super::work::{Draws, WAYS, neighbour, score};
use crate::dynamic::{Atomic, Coordinator, Event, Formalism, NEVER, Ticks, root, simulator};
use crate::harness::{Outcome, Run};
use devs_core::prelude::Time;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

struct Cell {
    index: usize,
    draws: Draws,
    due: BinaryHeap<Reverse<Ticks>>,
    now: Ticks,
}

impl Cell {
    fn new(index: usize) -> Self {
        let mut cell = Self { index, draws: Draws::new(index), due: BinaryHeap::new(), now: 0 };
        cell.external(0, 0, &[]);
        cell
    }
}

impl Atomic for Cell {
    fn time_advance(&self) -> Ticks {
        self.due.peek().map_or(NEVER, |&Reverse(due)| due - self.now)
    }

    fn output(&mut self, _now: Ticks, out: &mut Vec<Event>) {
        out.push(Event { port: self.draws.way(), value: 0 });
    }

    fn internal(&mut self, now: Ticks) {
        self.now = now;
        self.due.pop();
    }

    fn external(&mut self, now: Ticks, _elapsed: Ticks, _token: &[Event]) {
        self.now = now;
        self.due.push(Reverse(now + self.draws.ticks()));
    }

    fn outcome(&self, events: u64) -> Outcome {
        Outcome { events, result: score(self.index, self.due.len()) }
    }
}

pub fn build(cells: usize, end: Time) -> Run {
    let mut ring = Coordinator::new(Formalism::Classic);
    for index in 0..cells {
        let cell = ring.add(simulator(Cell::new(index)));
        for way in 0..WAYS {
            ring.couple((cell, way), (Some(neighbour(index, way, cells)), 0));
        }
    }
    root(ring, end.ticks())
}
