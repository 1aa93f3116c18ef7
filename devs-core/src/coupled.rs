//! What the code that `coupled!` generates is built from.

mod delivery;
mod ends;
mod layout;
mod pass;
mod row;

pub use delivery::{ConvertsTo, Exit, Peers, Sorter, deliver, leave};
pub use ends::{Feeds, HasInput, HasOutput, InputEnd, OutputEnd, OwnEnd};
pub use layout::{Bounds, ends_of, fixed_ends, stream_for};
pub use row::{Others, Row, RowState};
