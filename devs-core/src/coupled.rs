//! What the code that `coupled!` generates is built from.

mod delivery;
mod layout;
mod row;

pub use delivery::{ConvertsTo, Exit, Peers, Sorter, deliver, leave};
pub use layout::{Bounds, ends_of, fixed_ends, stream_for};
pub use row::{Others, Row, RowState};
