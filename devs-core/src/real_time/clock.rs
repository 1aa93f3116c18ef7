//! What a run in real time needs of the world.

use core::time::Duration;

/// Tells the time, and sleeps until a deadline or an input.
///
/// One trait does both, since an input must cut a sleep short. It needs no `std`.
pub trait Clock {
    /// What arrives from outside: the top model's `XInput`.
    type Input;

    /// The time since any fixed moment. It never goes back, and it stands still during a pause
    /// that the run should not make up for.
    fn now(&mut self) -> Duration;

    /// Sleeps until [`now`](Self::now) reaches `deadline`, or without one until something happens.
    /// An input that is waiting is returned at once, even if the deadline has passed.
    fn wait(&mut self, deadline: Option<Duration>) -> Wake<Self::Input>;
}

/// Why a [`Clock`] stopped waiting.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wake<I> {
    /// The deadline has come. If it has not, the clock is asked to wait again.
    Deadline,
    /// An input has arrived.
    Input(I),
    /// There is no deadline, and no input can ever come.
    Closed,
    /// The run is to end now.
    Stop,
}
