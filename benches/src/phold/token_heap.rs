//! PHOLD fused by hand: the cells' heaps are merged into one `BinaryHeap` of tokens, so that a
//! hop only replaces its top. The program knows that a time and a cell's number fit in 64 bits.

use super::work::{Draws, neighbour, score};
use crate::harness::{Outcome, Run};
use devs_core::prelude::Time;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub fn build(cells: usize, end: Time) -> Run {
    let cell_bits = cells.next_power_of_two().ilog2();
    let token = move |due: u64, cell: usize| Reverse(due << cell_bits | cell as u64);
    let cell_of = move |key: u64| (key & ((1 << cell_bits) - 1)) as usize;
    let mut draws: Vec<_> = (0..cells).map(Draws::new).collect();
    let mut tokens: BinaryHeap<_> =
        draws.iter_mut().enumerate().map(|(cell, draws)| token(draws.ticks(), cell)).collect();

    Box::new(move || {
        let mut events = 0;
        while let Some(mut first) = tokens.peek_mut() {
            let (now, sender) = (first.0 >> cell_bits, cell_of(first.0));
            if now >= end.ticks() {
                break;
            }
            events += 1;
            let receiver = neighbour(sender, draws[sender].way(), cells);
            *first = token(now + draws[receiver].ticks(), receiver);
        }
        Outcome { events, result: tokens.iter().map(|key| score(cell_of(key.0), 1)).sum() }
    })
}
