//! Classic DEVS: picking one of several that are due.
//!
//! Nothing here lists all that are due, so a tie of a million models costs a logarithm each step.

use crate::random::Stream;

/// Up to this many that are due are equally likely to be drawn.
const LISTED: usize = 16;

/// The children of a coupled model, or the members of a pool, at one step.
pub(super) struct Due<'a> {
    /// They are numbered below this.
    pub count: usize,
    /// Gives the first that is due from a number on.
    pub first_from: &'a mut dyn FnMut(usize) -> Option<usize>,
}

impl Due<'_> {
    pub fn first_from(&mut self, start: usize) -> Option<usize> {
        (self.first_from)(start)
    }

    /// The last that is due, given one that is.
    pub fn last(&mut self, mut due: usize) -> usize {
        let mut end = self.count;
        while due + 1 < end {
            let middle = due.midpoint(end);
            match self.first_from(middle) {
                Some(later) => due = later,
                None => end = middle,
            }
        }
        due
    }

    /// A random one that is due, given the first.
    pub fn draw(&mut self, first: usize, stream: &mut Stream) -> usize {
        let mut listed = [first; LISTED];
        for count in 1..LISTED {
            match self.first_from(listed[count - 1] + 1) {
                Some(next) => listed[count] = next,
                None => return listed[stream.below(count)],
            }
        }
        let start = first + stream.below(self.last(first) + 1 - first);
        self.first_from(start).unwrap_or(first)
    }
}
