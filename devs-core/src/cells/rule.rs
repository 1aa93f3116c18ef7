//! What a modeller writes for a cell space.

use alloc::{format, string::String, vec::Vec};

use super::{Cell, Grid};
use crate::{
    Message,
    machinery::{atomic::Interface, outline::port::Ports},
    observe::Palette,
    random::Stream,
    save::{Advice, Saving},
    time::{DurationIn, TimeBase},
};

/// The behaviour of every cell in a [`Space`](super::Space).
///
/// Implement it for a struct with `#[derive(Model)]`, in place of an `#[atomic]` impl. The struct
/// declares the space's ports, parameters and time base, and does not change during a run.
///
/// `D` is the number of dimensions. `M` is each cell's [memory](Cell::memory), which no neighbour
/// sees.
///
/// # Rounds
///
/// In a round, all the changes that are due happen together. Then [`next`](Self::next) is asked
/// once for each cell that changed, has a neighbour that changed, or has input. The first round is
/// at the start of the run, and asks every cell. Time alone never wakes a cell.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a rule for cells in {D} dimensions with the memory `{M}`",
    label = "not such a rule",
    note = "`Space<X>` needs `impl Rule for X`, and `Space<X, 3>` needs `impl Rule<3> for X`"
)]
#[expect(unused_variables, reason = "the names document the provided methods")]
pub trait Rule<const D: usize = 2, M = ()>: Interface<Output: Send> + Sync {
    /// What a cell is, as its neighbours see it.
    type State: Message + PartialEq + Send + Sync;

    /// Where a cell's neighbours lie: [`moore()`](super::moore), [`von_neumann()`](super::von_neumann),
    /// [`hexagonal()`](super::hexagonal), or any list of offsets.
    const NEIGHBOURS: &'static [[i32; D]];

    /// What becomes of a change that is still on its way when the rule answers again.
    ///
    /// - `false`, *transport* delays: it still happens. The answer is queued as well, unless it
    ///   equals both the cell's state and the [planned](Cell::planned) one.
    /// - `true`, *inertial* delays: an answer that differs from the [planned](Cell::planned) state
    ///   replaces it, and its delay starts afresh. An equal answer leaves the timer running.
    const INERTIAL: bool = false;

    /// With transport delays, whether an answer that equals the cell's state is queued while
    /// another state is planned. CD++ 4 drops it, and so loses the end of a pulse that is shorter
    /// than the delay.
    const QUEUES_RETURNS: bool = true;

    /// How a [saved](crate::save) simulation keeps a cell's memory, if it has one: give
    /// [`Saving::OF_SAVE`]. By default such a space cannot be saved.
    const MEMORY_SAVING: Saving<M> = Saving::refused::<NoMemorySaving>();

    /// The size and the edges.
    fn grid(&self) -> Grid<Self::State, D>;

    /// A cell's first state. The cells are asked in order, last axis fastest.
    fn initial(&self, at: [usize; D], rng: &mut Stream) -> Self::State;

    /// A cell's next state, and the delay before it takes it. `None` leaves all as it is.
    ///
    /// The answer must follow from `self` and `cell` alone: the space may ask on several threads,
    /// and may ask for an answer that it then has no use for.
    fn next(&self, cell: &mut Cell<Self, D, M>) -> Option<(Self::State, DurationIn<Self::Base>)>;

    /// A cell's first memory.
    fn memory(&self, at: [usize; D]) -> M
    where
        M: Default,
    {
        M::default()
    }

    /// Lists the cells that an input goes to. They find it in [`Cell::inputs`].
    fn receivers(&self, input: &Self::Input, cells: &mut Vec<[usize; D]>) {
        const {
            assert!(
                Self::Input::PORTS.is_empty(),
                "a rule with input ports needs `fn receivers`, to say which cells get each input"
            );
        }
    }

    /// Adds what the space sends when the cell `at` takes a state: its first, or one that `next`
    /// gave.
    fn output(&self, at: [usize; D], state: &Self::State, out: &mut Vec<Self::Output>) {}

    /// Takes in a change that has come due. Replace it if a change may touch only part of a state,
    /// so that changes which overlap in time do not undo each other.
    fn apply(state: &mut Self::State, change: Self::State) {
        *state = change;
    }

    /// The colours of states in a report.
    fn palette(&self) -> Palette {
        Palette::new()
    }
}

/// The integer in which the rule `R` counts time.
pub(super) type TicksOf<R> = <<R as Interface>::Base as TimeBase>::Ticks;

struct NoMemorySaving;

impl Advice for NoMemorySaving {
    fn explain(memory: &str) -> String {
        format!(
            "its rule does not say how; add `const MEMORY_SAVING: Saving<{memory}> = \
             Saving::OF_SAVE;`, with `Saving` from `devs_core::save`, to its `impl Rule`"
        )
    }
}
