//! Classic DEVS: which of a level's children may fire.
//!
//! Nothing here lists all that are due, so a tie of a million models costs a logarithm each step.

use super::hierarchy::Level;
use crate::random::Stream;

/// Up to this many due children are equally likely to be drawn.
const LISTED: usize = 16;

/// A level at one step.
pub(super) struct Due<'a> {
    pub level: &'a Level,
    /// The first due atomic model from a number on.
    pub next_due: &'a mut dyn FnMut(usize) -> usize,
}

impl Due<'_> {
    /// The winner of the first select rule that applies.
    pub fn by_rule(&mut self) -> Option<usize> {
        let Self { level, next_due } = self;
        let applies = |rule: &&_| <[_]>::iter(rule).all(|it| is_due(it, next_due));
        let winner = level.rules.iter().map(|rule| &rule[..]).find(applies)?.first()?;
        Some(level.child_with(next_due(winner.start)))
    }

    /// The first due child from `child` on.
    pub fn from(&mut self, child: usize) -> Option<usize> {
        let atomic = (self.next_due)(self.level.children.get(child)?.atomics.start);
        Some(self.level.child_with(atomic)).filter(|&due| due < self.level.children.len())
    }

    /// The last due child, given one.
    pub fn last(&mut self, mut due: usize) -> usize {
        let mut end = self.level.children.len();
        while due + 1 < end {
            let middle = due.midpoint(end);
            match self.from(middle) {
                Some(later) => due = later,
                None => end = middle,
            }
        }
        due
    }

    /// A random due child, given the first.
    pub fn draw(&mut self, first: usize, stream: &mut Stream) -> usize {
        let mut listed = [first; LISTED];
        for count in 1..LISTED {
            match self.from(listed[count - 1] + 1) {
                Some(next) => listed[count] = next,
                None => return listed[stream.below(count)],
            }
        }
        let start = first + stream.below(self.last(first) + 1 - first);
        self.from(start).unwrap_or(first)
    }
}

fn is_due(atomics: &core::ops::Range<usize>, next_due: &mut dyn FnMut(usize) -> usize) -> bool {
    !atomics.is_empty() && next_due(atomics.start) < atomics.end
}
