//! Life by hand, driven by events: only a cell that flips tells its neighbours, and only a cell
//! that was told, or flipped, is looked at again. The program knows the size of its grid.

use super::SIDE;
use crate::harness::{Outcome, Run};
use devs_ms_examples::life::neighbours;

const CELLS: usize = SIDE * SIDE;
// A cell is a byte: its live neighbours' number, and above that these flags.
const ALIVE: u8 = 16;
const TOUCHED: u8 = 32;
/// Bit `n` says whether a cell whose byte is `n` flips.
const FLIPS: u32 = 1 << 3 | 0b1_1111_0011 << ALIVE;

struct Life {
    cells: Box<[u8; CELLS]>,
    flipping: Vec<u16>,
    touched: Vec<u16>,
}

impl Life {
    // The lists grow by writing first and counting after, which takes no branch.
    fn flip_all(&mut self, count: usize) -> usize {
        let mut touched = 0;
        let mut add = |cells: &mut [u8; CELLS], index: u16, change: u8| {
            let cell = &mut cells[usize::from(index)];
            self.touched[touched] = index;
            touched += usize::from(*cell & TOUCHED == 0);
            *cell = cell.wrapping_add(change) | TOUCHED;
        };
        for &index in &self.flipping[..count] {
            let change = if self.cells[usize::from(index)] & ALIVE == 0 { 1 } else { u8::MAX };
            add(&mut self.cells, index, change.wrapping_mul(ALIVE));
            for neighbour in neighbours(index.into(), SIDE, SIDE) {
                add(&mut self.cells, neighbour as u16, change);
            }
        }
        touched
    }

    fn review(&mut self, count: usize) -> usize {
        let mut flipping = 0;
        for &index in &self.touched[..count] {
            let cell = &mut self.cells[usize::from(index)];
            *cell &= !TOUCHED;
            self.flipping[flipping] = index;
            flipping += (FLIPS >> *cell & 1) as usize;
        }
        flipping
    }
}

pub fn build(soup: &[bool], generations: u64) -> Run {
    let lists = vec![0; CELLS + 1];
    let mut life = Life { cells: Box::new([0; CELLS]), flipping: lists.clone(), touched: lists };
    let born: Vec<_> = (0..=u16::MAX).filter(|&index| soup[usize::from(index)]).collect();
    life.flipping[..born.len()].copy_from_slice(&born);
    let touched = life.flip_all(born.len());
    let mut flipping = life.review(touched);

    Box::new(move || {
        let mut events = 0;
        for _ in 0..generations {
            events += flipping as u64;
            let touched = life.flip_all(flipping);
            flipping = life.review(touched);
        }
        let alive = life.cells.iter().filter(|&cell| cell & ALIVE != 0).count();
        Outcome { events, result: alive as f64 }
    })
}
