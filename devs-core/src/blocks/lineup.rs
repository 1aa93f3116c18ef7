//! A priority queue that is quick when it holds only a few items, as most do.

use alloc::{collections::BinaryHeap, vec::Vec};
use core::cmp::Reverse;

use crate::save::{Layout, Reader, Save, SaveError, Writer};

/// Up to so many, keeping items sorted costs less than a heap does.
const FEW: usize = 8;

/// Gives up its items from the least to the greatest.
#[derive(Clone, Debug)]
pub(crate) struct Lineup<T: Ord> {
    /// The least few, with the least of all last. It is empty only if `rest` is.
    front: Vec<T>,
    rest: BinaryHeap<Reverse<T>>,
}

impl<T: Ord> Lineup<T> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.front.len() + self.rest.len()
    }

    #[inline(always)]
    pub fn peek(&self) -> Option<&T> {
        self.front.last()
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        if self.len() < FEW && self.rest.is_empty() {
            self.push_to_front(item);
        } else {
            self.push_among_many(item);
        }
    }

    #[inline(always)]
    fn push_to_front(&mut self, mut item: T) {
        for other in &mut self.front {
            if *other < item {
                core::mem::swap(other, &mut item);
            }
        }
        self.front.push(item);
    }

    #[inline(never)]
    fn push_among_many(&mut self, item: T) {
        if item > self.front[0] {
            return self.rest.push(Reverse(item));
        }
        self.push_to_front(item);
        if self.front.len() > FEW {
            self.rest.push(Reverse(self.front.remove(0)));
        }
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        let least = self.front.pop();
        if !self.rest.is_empty() {
            self.refill();
        }
        least
    }

    /// Removes the least, if the test accepts it.
    #[inline(always)]
    pub fn pop_if(&mut self, test: impl FnOnce(&T) -> bool) -> Option<T> {
        if test(self.peek()?) { self.pop() } else { None }
    }

    #[inline(never)]
    fn refill(&mut self) {
        if self.front.is_empty() {
            self.front.extend(self.rest.pop().map(|Reverse(item)| item));
        }
    }

    /// In no particular order.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.front.iter().chain(self.rest.iter().map(|Reverse(item)| item))
    }

    #[inline]
    pub fn clear(&mut self) {
        self.front.clear();
        self.rest.clear();
    }

    pub fn retain(&mut self, keep: impl Fn(&T) -> bool) {
        self.front.retain(&keep);
        self.rest.retain(|Reverse(item)| keep(item));
        self.refill();
    }
}

impl<T: Ord> Default for Lineup<T> {
    fn default() -> Self {
        Self { front: Vec::new(), rest: BinaryHeap::new() }
    }
}

impl<T: Ord + Save> Save for Lineup<T> {
    fn save(&self, to: &mut Writer) {
        to.put(&self.front);
        to.put(&self.rest);
    }

    fn load(from: &mut Reader<'_>) -> Result<Self, SaveError> {
        Ok(Self { front: from.get()?, rest: from.get()? })
    }

    fn layout(layout: &mut Layout) {
        layout.of_parts("Lineup", &[T::layout]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Stream;

    #[test]
    fn agrees_with_a_sorted_list() {
        let mut rng = Stream::new(1, 0);
        let (mut lineup, mut sorted) = (Lineup::default(), Vec::new());
        for turn in 0..5_000 {
            let item = rng.below(50_u32);
            // It grows and drains by turns.
            if rng.chance(if turn / 100 % 2 == 0 { 0.7 } else { 0.2 }) {
                lineup.push(item);
                sorted.push(item);
                sorted.sort_unstable();
            } else if turn % 50 == 0 {
                lineup.retain(|&other| other > item);
                sorted.retain(|&other| other > item);
            } else {
                assert_eq!(lineup.pop(), (!sorted.is_empty()).then(|| sorted.remove(0)));
            }
            assert_eq!((lineup.peek(), lineup.len()), (sorted.first(), sorted.len()));
            assert_eq!(lineup.iter().sum::<u32>(), sorted.iter().sum());
        }
    }
}
