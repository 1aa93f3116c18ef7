//! The one way in which an observer can change a run.

/// Decides what the semantics leave to declaration order.
pub trait Arbiter {
    /// The atomic model that fires in the Classic step at `now`, with every select rule applied.
    /// `next_due` gives the first due model from a number on, or `usize::MAX`.
    fn choose(&mut self, now: u128, next_due: &mut dyn FnMut(usize) -> usize) -> usize;

    /// Reorders the bag of an atomic model, whose messages the observer has been told of. A model
    /// that `takes_bag` cannot see the order between its ports.
    fn arrange(&mut self, atomic: usize, takes_bag: bool, swap: &mut dyn FnMut(usize, usize));
}
