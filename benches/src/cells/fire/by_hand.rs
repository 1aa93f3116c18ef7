//! The fire by hand, on a heap whose keys are one word: a time above a cell's index.

use std::{array, cmp::Reverse, collections::BinaryHeap};

use super::{NEVER, STEPS, UPWIND_FIRST, delay};
use crate::harness::{Outcome, Run};

/// The square, in a border that never catches fire.
struct Land<const ROUGH: bool> {
    /// When each cell caught fire.
    lit: Vec<u32>,
    /// When each cell will. It is 0 for the border and for a cell that has.
    due: Vec<u32>,
    offsets: [isize; 8],
    heap: BinaryHeap<Reverse<u64>>,
}

impl<const ROUGH: bool> Land<ROUGH> {
    fn new(side: usize) -> Self {
        let stride = side + 2;
        let (lit, mut due) = (vec![NEVER; stride * stride], vec![0; stride * stride]);
        (1..=side).for_each(|row| due[row * stride + 1..][..side].fill(NEVER));
        let offsets = array::from_fn(|k| {
            UPWIND_FIRST[k][0] as isize * stride as isize + UPWIND_FIRST[k][1] as isize
        });
        let mut land = Self { lit, due, offsets, heap: BinaryHeap::new() };
        land.plan((side / 2 + 1) * (stride + 1), 0);
        land
    }

    #[inline]
    fn plan(&mut self, cell: usize, due: u32) {
        self.due[cell] = due;
        self.heap.push(Reverse(u64::from(due) << 32 | cell as u64));
    }

    /// Applies the rule to a cell that is yet to burn.
    #[inline]
    fn review(&mut self, cell: usize) {
        let neighbours =
            self.offsets.iter().map(|&offset| self.lit[cell.wrapping_add_signed(offset)]);
        if let Some((lit, step)) = neighbours.zip(STEPS).find(|&(lit, _)| lit != NEVER)
            && let due = lit + delay::<ROUGH>(lit, step)
            && due != self.due[cell]
        {
            self.plan(cell, due);
        }
    }

    fn burn(&mut self) -> Outcome {
        let mut outcome = Outcome::default();
        while let Some(Reverse(key)) = self.heap.pop() {
            let (now, cell) = ((key >> 32) as u32, key as u32 as usize);
            if now != self.due[cell] {
                continue;
            }
            (self.lit[cell], self.due[cell]) = (now, 0);
            outcome.events += u64::from(now > 0);
            outcome.result += f64::from(now);
            for offset in self.offsets {
                let other = cell.wrapping_add_signed(-offset);
                if self.due[other] > now {
                    self.review(other);
                }
            }
        }
        outcome
    }
}

pub fn build<const ROUGH: bool>(side: usize) -> Run {
    let mut land = Land::<ROUGH>::new(side);
    Box::new(move || land.burn())
}
