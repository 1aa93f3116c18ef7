//! The input of `#[derive(Model)]`.

mod parse;
mod tree;

pub use parse::parse;
pub use tree::{Field, Model};
