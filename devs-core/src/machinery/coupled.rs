//! What the code that `coupled!` generates is built from.

mod delivery;
mod ends;
mod indices;
mod layout;
mod pass;
mod row;

pub use delivery::{ConvertsTo, Exit, Peers, Sorter, deliver, leave};
pub use ends::{Feeds, HasInput, HasOutput, InputEnd, OutputEnd, OwnEnd};
pub(crate) use indices::BAD_INDEX;
pub use indices::{AsIndex, Length, checked_index};
pub use layout::{Bounds, ends_of, fixed_ends, stream_for};
pub use row::{Others, Row, RowState};
