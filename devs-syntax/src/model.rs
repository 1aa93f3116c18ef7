//! The input of `#[derive(Model)]`.

mod parse;
mod permits;
mod tree;

pub use parse::parse;
pub use permits::Permit;
pub use tree::{Field, Model};
