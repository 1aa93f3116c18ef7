//! Life on the textbook simulator. A message is 1 for a birth and 0 for a death.

use super::SIDE;
use crate::dynamic::{Atomic, Coordinator, Event, Formalism, NEVER, SECOND, Ticks};
use crate::dynamic::{root, simulator};
use crate::harness::{Outcome, Run};
use devs_core::prelude::Time;
use devs_ms_examples::life::neighbours;

struct Cell {
    alive: bool,
    crowd: usize,
}

impl Atomic for Cell {
    fn time_advance(&self) -> Ticks {
        let lives = self.crowd == 3 || self.alive && self.crowd == 2;
        if lives == self.alive { NEVER } else { SECOND }
    }

    fn output(&mut self, _now: Ticks, out: &mut Vec<Event>) {
        out.push(Event { port: 0, value: u64::from(!self.alive) });
    }

    fn internal(&mut self, _now: Ticks) {
        self.alive = !self.alive;
    }

    fn external(&mut self, _now: Ticks, _elapsed: Ticks, bag: &[Event]) {
        let births = bag.iter().filter(|event| event.value == 1).count();
        self.crowd = self.crowd + 2 * births - bag.len();
    }

    fn outcome(&self, events: u64) -> Outcome {
        Outcome { events, result: self.alive.into() }
    }
}

pub fn build(soup: &[bool], end: Time) -> Run {
    let mut grid = Coordinator::new(Formalism::Parallel);
    for (index, &alive) in soup.iter().enumerate() {
        let around = neighbours(index, SIDE, SIDE);
        let crowd = around.iter().filter(|&&other| soup[other]).count();
        let cell = grid.add(simulator(Cell { alive, crowd }));
        for other in around {
            grid.couple((cell, 0), (Some(other), 0));
        }
    }
    root(grid, end.ticks())
}
