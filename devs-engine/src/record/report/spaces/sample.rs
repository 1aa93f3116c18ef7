//! Which cells of a large space a report shows.

/// A larger space is shown by every second cell, or every third, along its longest axes.
const MOST_CELLS: usize = 1 << 17;

/// The cells whose coordinates are all multiples of the `steps`. Their places count from 0.
pub(super) struct Sample {
    pub shape: Vec<usize>,
    pub steps: Vec<usize>,
}

impl Sample {
    pub fn new(shape: &[usize]) -> Self {
        let mut sample = Self { shape: shape.to_vec(), steps: vec![1; shape.len()] };
        while sample.lengths().product::<usize>() > MOST_CELLS {
            // Axes of about one length shrink together, which keeps the picture's proportions.
            let lengths: Vec<_> = sample.lengths().collect();
            let longest = lengths.iter().max().copied().unwrap_or(0);
            for (step, len) in sample.steps.iter_mut().zip(lengths) {
                *step += usize::from(len > longest / 4);
            }
        }
        sample
    }

    fn lengths(&self) -> impl Iterator<Item = usize> {
        self.shape.iter().zip(&self.steps).map(|(len, &step)| len.div_ceil(step))
    }

    /// The number in the space of the cell at each place.
    pub fn cells(&self) -> Vec<usize> {
        self.shape.iter().zip(&self.steps).fold(vec![0], |outer, (&len, &step)| {
            outer.iter().flat_map(|outer| (outer * len..(outer + 1) * len).step_by(step)).collect()
        })
    }

    pub fn place_of(&self, mut cell: usize) -> Option<usize> {
        let (mut place, mut stride) = (0, 1);
        for (&len, &step) in self.shape.iter().zip(&self.steps).rev() {
            let at = Some(cell % len).filter(|at| at.is_multiple_of(step))?;
            place += at / step * stride;
            (cell, stride) = (cell / len, stride * len.div_ceil(step));
        }
        Some(place)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_space_keeps_its_short_axis_and_each_shown_cell_has_its_place() {
        let sample = Sample::new(&[301, 500, 3]);
        assert_eq!(sample.steps, [2, 2, 1]);
        let cells = sample.cells();
        assert_eq!((cells.len(), &cells[..5]), (151 * 250 * 3, &[0, 1, 2, 6, 7][..]));
        let places: Vec<_> =
            (0..301 * 500 * 3).filter_map(|cell| Some((sample.place_of(cell)?, cell))).collect();
        assert!(places.into_iter().eq(cells.into_iter().enumerate()));
    }
}
