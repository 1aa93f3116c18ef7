//! PHOLD by hand, with the model's own state: a heap of due times in each cell, and a
//! `BinaryHeap` of the cells' earliest. An entry that an earlier token overtakes is skipped.

use super::work::{Draws, neighbour, score};
use crate::harness::{Outcome, Run};
use devs_core::prelude::Time;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

struct Cell {
    draws: Draws,
    due: BinaryHeap<Reverse<u64>>,
}

impl Cell {
    #[inline]
    fn earliest(&self) -> Option<u64> {
        self.due.peek().map(|&Reverse(time)| time)
    }
}

/// A time above a cell's number: one comparison orders two entries.
type Schedule = BinaryHeap<Reverse<u128>>;

#[inline]
fn entry(time: u64, cell: usize) -> Reverse<u128> {
    Reverse(u128::from(time) << 64 | cell as u128)
}

#[inline]
fn hold(cells: &mut [Cell], schedule: &mut Schedule, index: usize, now: u64) {
    let cell = &mut cells[index];
    let due = now + cell.draws.ticks();
    if cell.earliest().is_none_or(|earliest| due < earliest) {
        schedule.push(entry(due, index));
    }
    cell.due.push(Reverse(due));
}

fn run(cells: &mut [Cell], schedule: &mut Schedule, end: u64) -> u64 {
    let mut events = 0;
    loop {
        let Some(mut first) = schedule.peek_mut() else { return events };
        let (now, index) = ((first.0 >> 64) as u64, first.0 as usize);
        if now >= end {
            return events;
        }
        let cell = &mut cells[index];
        if cell.earliest() != Some(now) {
            PeekMut::pop(first);
            continue;
        }
        events += 1;
        cell.due.pop();
        if let Some(next) = cell.earliest() {
            *first = entry(next, index);
            drop(first);
        } else {
            PeekMut::pop(first);
        }
        let way = cell.draws.way();
        let receiver = neighbour(index, way, cells.len());
        hold(cells, schedule, receiver, now);
    }
}

pub fn build(count: usize, end: Time) -> Run {
    let cell = |index| Cell { draws: Draws::new(index), due: BinaryHeap::new() };
    let mut cells: Vec<_> = (0..count).map(cell).collect();
    let mut schedule = Schedule::new();
    (0..count).for_each(|index| hold(&mut cells, &mut schedule, index, 0));
    Box::new(move || Outcome {
        events: run(&mut cells, &mut schedule, end.ticks()),
        result: cells.iter().enumerate().map(|(index, cell)| score(index, cell.due.len())).sum(),
    })
}
