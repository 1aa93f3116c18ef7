//! The input of `coupled!`.

mod parse;
mod rules;
mod tree;

pub use parse::parse;
pub use tree::*;
