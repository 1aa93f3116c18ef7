//! Reads the `.ma` models of the CD++ simulator.

mod links;
mod model;
mod parameters;
mod sections;

pub(crate) use model::{Import, read_model};
