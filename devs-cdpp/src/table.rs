//! The values that cells start with.

use std::sync::OnceLock;

use devs_core::Message;

use crate::{Real, real};

/// A value for each cell of a space: a usual one, and lines of text for the others.
///
/// A line holds the coordinates of a cell, then its value and those of the cells after it, last
/// axis fastest. A value that ends in `f` is rounded as literals are. Text compiles much faster than
/// a large array.
///
/// ```
/// use devs_cdpp::{Table, UNDEFINED, real};
///
/// static VALUES: Table<2> = Table::new([2, 3], real(0.0), "(1,1) 20.2f ?");
/// assert_eq!([0, 1, 2].map(|column| VALUES.get([1, column])), [real(0.0), real(20.2), UNDEFINED]);
/// ```
#[derive(Debug)]
pub struct Table<const D: usize> {
    shape: [usize; D],
    usual: Real,
    text: &'static str,
    /// The number of each cell in the text, in order, with its value.
    others: OnceLock<Vec<(usize, Real)>>,
}

impl<const D: usize> Table<D> {
    /// The text is read when it is first needed.
    pub const fn new(shape: [usize; D], usual: Real, text: &'static str) -> Self {
        Self { shape, usual, text, others: OnceLock::new() }
    }

    /// The value of a cell. A space may be larger than its table, and the cells beyond the table
    /// then have the usual value.
    ///
    /// # Panics
    /// If a line of the text cannot be read.
    pub fn get(&self, at: [usize; D]) -> Real {
        if !is_inside(&at, &self.shape) {
            return self.usual;
        }
        let others = self.others.get_or_init(|| read(self.text, &self.shape));
        let cell = number(&at, &self.shape);
        // Of two lines that give one cell a value, the later wins.
        let up_to_cell = &others[..others.partition_point(|&(other, _)| other <= cell)];
        up_to_cell
            .last()
            .filter(|&&(other, _)| other == cell)
            .map_or(self.usual, |&(_, value)| value)
    }
}

fn is_inside(at: &[usize], shape: &[usize]) -> bool {
    at.len() == shape.len() && at.iter().zip(shape).all(|(at, length)| at < length)
}

fn number(at: &[usize], shape: &[usize]) -> usize {
    at.iter().zip(shape).fold(0, |number, (at, length)| number * length + at)
}

fn read(text: &str, shape: &[usize]) -> Vec<(usize, Real)> {
    let mut cells = Vec::new();
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let Some((first, values)) = read_line(line, shape) else {
            panic!(
                "expected the coordinates of a cell of the space and then values, found `{line}`"
            );
        };
        cells.extend((first..).zip(values));
    }
    cells.sort_by_key(|&(cell, _)| cell);
    cells
}

fn read_line(line: &str, shape: &[usize]) -> Option<(usize, Vec<Real>)> {
    let (at, values) = line.strip_prefix('(')?.split_once(')')?;
    let at: Vec<usize> = at.split(',').map(|at| at.trim().parse().ok()).collect::<Option<_>>()?;
    let values = values.split_whitespace().map(read_value).collect::<Option<_>>()?;
    is_inside(&at, shape).then(|| (number(&at, shape), values))
}

fn read_value(text: &str) -> Option<Real> {
    match text.strip_suffix('f').and_then(|literal| literal.parse().ok()) {
        Some(literal) => Some(real(literal)),
        None => Real::parse(text).ok(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_stays_in_its_one_cell_when_the_space_grows() {
        let table = Table::new([10, 10], real(0.0), "(2,2) 100");
        let cells = (0..100).flat_map(|row| (0..100).map(move |column| [row, column]));
        assert_eq!(Vec::from_iter(cells.filter(|&at| table.get(at) != 0.0)), [[2, 2]]);
    }
}
