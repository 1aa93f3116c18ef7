//! Where each cell lies in the array of states.
//!
//! The array has a border round the cells, as wide as the neighbourhood reaches, so a neighbour is
//! always a fixed distance away. Beyond a bounded edge the border holds the outside state, and
//! beyond a wrapped one it holds copies of the cells at the other side.

use alloc::{format, string::String};
use core::{array, ops::Range};

use super::bits::{Bits, WORD};

/// The longest array. An index fits 32 bits.
const MOST_CELLS: usize = 1 << 30;

#[derive(Clone, Debug)]
pub(super) struct Layout<const D: usize> {
    pub shape: [usize; D],
    /// The distance in the array of one step along each axis.
    pub strides: [usize; D],
    /// No neighbour is further away in the array than this.
    pub reach: usize,
    /// The length of the array, a whole number of words.
    pub len: usize,
    /// The indices that are cells, and not border.
    pub cells: Bits,
    /// The cells that have copies in the border.
    pub copied: Bits,
    /// The width of the border along each wrapped axis, and 0 along the others.
    copies: [usize; D],
    /// The index of the first cell.
    origin: usize,
}

impl<const D: usize> Layout<D> {
    /// The layout of a space that has not started.
    pub fn empty() -> Self {
        let (shape, strides, copies) = ([0; D], [1; D], [0; D]);
        let (cells, copied) = Default::default();
        Self { shape, strides, reach: 0, len: 0, cells, copied, copies, origin: 0 }
    }

    pub fn new(
        shape: [usize; D],
        wraps: [bool; D],
        neighbours: &[[i32; D]],
    ) -> Result<Self, String> {
        if D == 0 || shape.contains(&0) {
            return Err(format!("a space needs at least one cell, but its shape is {shape:?}"));
        }
        let border: [usize; D] = array::from_fn(|axis| {
            neighbours.iter().map(|offset| offset[axis].unsigned_abs() as usize).max().unwrap_or(0)
        });
        let (mut strides, mut stride) = ([1; D], 1_usize);
        for axis in (0..D).rev() {
            strides[axis] = stride;
            stride =
                stride.saturating_mul(shape[axis].saturating_add(border[axis].saturating_mul(2)));
            if stride > MOST_CELLS {
                return Err(format!(
                    "a space of shape {shape:?} is too large: the limit is {MOST_CELLS} cells, \
                     with a border as wide as the neighbourhood reaches"
                ));
            }
            // Long rows start at a word, so that a word of cells lies in one row.
            if axis == D - 1 && shape[axis] >= WORD {
                stride = stride.next_multiple_of(WORD);
            }
        }
        let reach = (0..D).map(|axis| border[axis] * strides[axis]).sum::<usize>();
        // The spare words at both ends let sets be shifted by `reach` without a test.
        let margin = reach.next_multiple_of(WORD) + 2 * WORD;
        let copies = array::from_fn(|axis| if wraps[axis] { border[axis] } else { 0 });
        let mut layout = Self { shape, strides, reach, copies, origin: margin, ..Self::empty() };
        layout.len = (layout.index(shape.map(|len| len - 1)) + 1).next_multiple_of(WORD) + margin;
        (layout.cells, layout.copied) = layout.mark_cells();
        Ok(layout)
    }

    fn mark_cells(&self) -> (Bits, Bits) {
        let (mut cells, mut copied) = (Bits::new(self.len), Bits::new(self.len));
        let width = self.shape[D - 1];
        for at in self.rows() {
            let near_edge =
                |axis: usize| at[axis].min(self.shape[axis] - 1 - at[axis]) < self.copies[axis];
            let ends =
                if (0..D - 1).any(near_edge) { width } else { self.copies[D - 1].min(width) };
            let (start, end) = (self.index(at), self.index(at) + width);
            cells.insert_all(start..end);
            copied.insert_all(start..start + ends);
            copied.insert_all(end - ends..end);
        }
        (cells, copied)
    }

    /// The number of cells.
    pub fn count(&self) -> usize {
        self.shape.iter().product()
    }

    /// The words from the first that has a cell to the last.
    pub fn words(&self) -> Range<usize> {
        self.origin / WORD..(self.len - self.origin) / WORD
    }

    /// The position of the first cell of each row, in order. A row runs along the last axis.
    pub fn rows(&self) -> impl Iterator<Item = [usize; D]> {
        let width = self.shape[D - 1].max(1);
        (0..self.count()).step_by(width).map(|number| self.position_of_number(number))
    }

    pub fn contains(&self, at: [usize; D]) -> bool {
        (0..D).all(|axis| at[axis] < self.shape[axis])
    }

    #[inline]
    pub fn index(&self, at: [usize; D]) -> usize {
        self.origin + (0..D).map(|axis| at[axis] * self.strides[axis]).sum::<usize>()
    }

    /// The coordinates of the cell at `index`.
    #[inline]
    pub fn position(&self, index: usize) -> [usize; D] {
        // Division is much quicker in 32 bits.
        let mut rest = (index - self.origin) as u32;
        array::from_fn(|axis| {
            let stride = if axis == D - 1 { 1 } else { (self.strides[axis] as u32).max(1) };
            let steps = rest / stride;
            rest %= stride;
            steps as usize
        })
    }

    /// The place of the cell at `index` among all cells, last axis fastest.
    #[inline]
    pub fn number(&self, index: usize) -> usize {
        let at = self.position(index);
        (0..D).fold(0, |number, axis| number * self.shape[axis] + at[axis])
    }

    pub fn position_of_number(&self, mut number: usize) -> [usize; D] {
        let mut at = [0; D];
        for axis in (1..D).rev() {
            (number, at[axis]) = (number / self.shape[axis], number % self.shape[axis]);
        }
        at[0] = number;
        at
    }

    /// Calls `each` with the index of every copy of the cell at `index`.
    pub fn for_copies(&self, index: usize, each: &mut dyn FnMut(usize)) {
        self.copies_from_axis(0, &self.position(index), index, each);
    }

    /// The copies that lie beyond the edges of `axis` or a later axis, seen from `index`.
    fn copies_from_axis(
        &self,
        axis: usize,
        at: &[usize; D],
        index: usize,
        each: &mut dyn FnMut(usize),
    ) {
        for axis in axis..D {
            let (len, border) = (self.shape[axis], self.copies[axis]);
            // A border that is wider than the space holds several copies of it.
            let (before, after) = ((at[axis] + border) / len, (len - 1 - at[axis] + border) / len);
            let lap = len * self.strides[axis];
            let behind = (1..=before).map(|laps| index - laps * lap);
            for copy in behind.chain((1..=after).map(|laps| index + laps * lap)) {
                each(copy);
                self.copies_from_axis(axis + 1, at, copy, each);
            }
        }
    }
}

/// How far away in the array a neighbour is.
#[inline(always)]
pub(super) fn distance<const D: usize>(strides: &[usize; D], offset: [i32; D]) -> isize {
    // The last stride is always 1, which the compiler cannot see.
    let outer = (0..D - 1).map(|axis| offset[axis] as isize * strides[axis] as isize);
    outer.sum::<isize>() + offset[D - 1] as isize
}
