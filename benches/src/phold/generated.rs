//! PHOLD as a modeller writes it.

use super::work::{Draws, WAYS, neighbour, score};
use crate::harness::{Outcome, Run, generated};
use devs_core::prelude::*;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Model)]
#[input(token: ())]
#[output(to[WAYS]: ())]
pub struct Cell {
    draws: Draws,
    due: BinaryHeap<Reverse<Time>>,
}

#[atomic(handlers)]
impl Cell {
    fn initialize(&mut self, cx: &mut Context) -> Duration {
        self.hold((), cx)
    }

    #[on(token)]
    fn hold(&mut self, _token: (), cx: &mut Context) -> Duration {
        self.due.push(Reverse(cx.now() + Duration::from_secs_f64(self.draws.seconds())));
        self.wait(cx.now())
    }

    fn planned(&mut self, out: &mut impl CellOutbox, cx: &mut Context) -> Duration {
        self.due.pop();
        out.to(self.draws.way(), ());
        self.wait(cx.now())
    }

    fn wait(&self, now: Time) -> Duration {
        self.due.peek().map_or(Duration::INFINITY, |&Reverse(due)| due - now)
    }
}

coupled! {
    pub struct Ring {
        components { cells: Vec<Cell> }
        couplings {
            cells[i].to[way] -> cells[neighbour(i, way, cells.len())].token;
        }
    }
}

coupled! {
    #[parallel]
    pub struct ParallelRing {
        components { cells: Vec<Cell> }
        couplings {
            cells[i].to[way] -> cells[neighbour(i, way, cells.len())].token;
        }
    }
}

fn cells(count: usize) -> Vec<Cell> {
    (0..count).map(|index| Cell { draws: Draws::new(index), due: BinaryHeap::new() }).collect()
}

fn outcome(events: u64, cells: &[Cell]) -> Outcome {
    let scores = cells.iter().enumerate().map(|(index, cell)| score(index, cell.due.len()));
    Outcome { events, result: scores.sum() }
}

pub fn classic(count: usize, end: Time) -> Run {
    generated(Ring { cells: cells(count) }, end, |sim| outcome(sim.events(), &sim.model().cells))
}

pub fn parallel(count: usize, end: Time) -> Run {
    let ring = ParallelRing { cells: cells(count) };
    generated(ring, end, |sim| outcome(sim.events(), &sim.model().cells))
}
