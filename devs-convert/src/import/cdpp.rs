//! Reads the `.ma` models of the CD++ simulator.

// Each module uses only those above it.
mod words;

mod folder;
mod scanner;
mod sections;

mod cut_values;
mod generator;
mod macros;
mod palette;
mod parameters;
mod rules;

mod space;

mod model;

pub(crate) use folder::Folder;
pub(crate) use model::{Import, read_model};
