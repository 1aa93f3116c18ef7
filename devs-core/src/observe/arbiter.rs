//! The one way in which an observer can change a run.

/// Gives the first that is due from a number on, or `usize::MAX` if none is.
pub(crate) type NextDue<'a> = &'a mut dyn FnMut(usize) -> usize;

/// Decides what the semantics leave to declaration order.
pub trait Arbiter {
    /// The atomic model that fires in the Classic step at `now`, with every select rule applied.
    ///
    /// It is asked of the top model, and then of each member of a pool that the step enters. `first`
    /// is the number of that model's first atomic model. `next_due` and the answer count from there.
    fn choose(&mut self, now: u128, first: usize, next_due: NextDue<'_>) -> usize;

    /// The id of the member that fires, in the `pool` that has just been chosen. `next_due` works on
    /// ids, of which the pool has given out so many.
    fn choose_member(&mut self, pool: usize, ids: usize, next_due: NextDue<'_>) -> usize;

    /// Reorders the bag of an atomic model, whose messages the observer has been told of. A model
    /// that `takes_bag` cannot see the order between its ports. The bag of a pool holds only what
    /// came to its own ports.
    fn arrange(&mut self, atomic: usize, takes_bag: bool, swap: &mut dyn FnMut(usize, usize));
}
