//! Life as a cell space.

use crate::harness::{Contestant, Outcome, Run, Workload, generated};
use crate::life::{first_generation, hand_written};
use devs_core::{cells::*, prelude::*};

pub(super) const GENERATIONS: u64 = 200;

/// The run of [`crate::life`], with its known outcome.
pub fn workload() -> Workload {
    let space = Contestant::generated(|| build(first_generation(), 1, GENERATIONS));
    let contestants = vec![space, hand_written(GENERATIONS).target(1.5)];
    Workload { name: "cells-life".into(), contestants, ..crate::life::workload() }
}

/// Life on a square torus, from a first generation that is given row by row.
#[derive(Model)]
struct Life {
    side: usize,
    soup: Vec<bool>,
}

impl Rule for Life {
    type State = bool;
    const NEIGHBOURS: &[[i32; 2]] = moore();

    fn grid(&self) -> Grid<bool> {
        Grid::wrapped([self.side; 2])
    }

    fn initial(&self, [row, column]: [usize; 2], _: &mut Stream) -> bool {
        self.soup[row * self.side + column]
    }

    fn next(&self, cell: &mut Cell<Self>) -> Option<(bool, Duration)> {
        let crowd = cell.count(|&alive| alive);
        Some((crowd == 3 || *cell.state() && crowd == 2, Duration::from_secs(1)))
    }
}

/// A run from a square `soup`.
pub fn build(soup: Vec<bool>, threads: usize, generations: u64) -> Run {
    let space = Space::new(Life { side: soup.len().isqrt(), soup }).with_threads(threads);
    // Generation g appears at g seconds, and the end is exclusive.
    generated(space, Time::from_secs(generations + 1), |sim| Outcome {
        events: sim.statistics().expect("a space's statistics do not panic").changes,
        result: sim.model().count(|&alive| alive) as f64,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_space_agrees_with_the_hand_written_program() {
        assert_eq!(build(first_generation(), 1, 3)(), (hand_written(3).build)()());
    }
}
