//! The size and edges of a space, and the usual neighbourhoods.

/// The size of a space, and what lies beyond its edges.
///
/// In two dimensions a shape is `[rows, columns]`, and row 0 is drawn at the top.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grid<S, const D: usize = 2> {
    pub(super) shape: [usize; D],
    pub(super) wraps: [bool; D],
    pub(super) outside: Option<S>,
}

impl<S, const D: usize> Grid<S, D> {
    /// A grid in which each edge meets the opposite one: a ring, or a torus.
    pub const fn wrapped(shape: [usize; D]) -> Self {
        Self { shape, wraps: [true; D], outside: None }
    }

    /// A grid whose cells see the state `outside` beyond its edges, for ever.
    pub const fn bounded(shape: [usize; D], outside: S) -> Self {
        Self { shape, wraps: [false; D], outside: Some(outside) }
    }

    /// Joins the two edges of one axis, counted from 0, as in a cylinder.
    ///
    /// # Panics
    /// If there is no such axis.
    #[must_use]
    #[track_caller]
    pub fn wrap(mut self, axis: usize) -> Self {
        assert!(axis < D, "there is no axis {axis} in {D} dimensions: the first is 0");
        self.wraps[axis] = true;
        self
    }
}

/// The cells that touch a cell, even at a corner: 2, 8, 26 or 80 in 1 to 4 dimensions.
#[must_use]
pub const fn moore<const D: usize>() -> &'static [[i32; D]] {
    let (offsets, count) = &const { one_step_along::<D>(D) };
    offsets.split_at(*count).0
}

/// The cells that share a face with a cell: 2, 4, 6 or 8 in 1 to 4 dimensions.
#[must_use]
pub const fn von_neumann<const D: usize>() -> &'static [[i32; D]] {
    let (offsets, count) = &const { one_step_along::<D>(1) };
    offsets.split_at(*count).0
}

/// The six cells round a hexagon. Each row lies half a cell to the right of the row above it, so
/// the whole grid is a rhombus.
#[must_use]
pub const fn hexagonal() -> &'static [[i32; 2]] {
    &[[-1, 0], [-1, 1], [0, -1], [0, 1], [1, -1], [1, 0]]
}

/// The offsets of one step along up to `most_axes` axes, in rising order, and their number.
const fn one_step_along<const D: usize>(most_axes: usize) -> ([[i32; D]; 80], usize) {
    assert!(D >= 1 && D <= 4, "the ready-made neighbourhoods have 1 to 4 dimensions");
    let (mut offsets, mut count) = ([[0; D]; 80], 0);
    // The digits of `number` in base 3 are the steps.
    let mut number = 0;
    while number < 3_i32.pow(D as u32) {
        let (mut offset, mut axis, mut axes) = ([0; D], 0, 0);
        while axis < D {
            offset[axis] = number / 3_i32.pow((D - 1 - axis) as u32) % 3 - 1;
            axes += (offset[axis] != 0) as usize;
            axis += 1;
        }
        if axes >= 1 && axes <= most_axes {
            offsets[count] = offset;
            count += 1;
        }
        number += 1;
    }
    (offsets, count)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbourhoods_have_their_known_members() {
        assert_eq!(moore(), [[-1], [1]]);
        assert_eq!(von_neumann(), [[-1, 0], [0, -1], [0, 1], [1, 0]]);
        assert_eq!(moore(), [[-1, -1], [-1, 0], [-1, 1], [0, -1], [0, 1], [1, -1], [1, 0], [1, 1]]);
        assert_eq!([moore::<3>().len(), moore::<4>().len()], [26, 80]);
        assert_eq!([von_neumann::<3>().len(), von_neumann::<4>().len()], [6, 8]);
    }
}
