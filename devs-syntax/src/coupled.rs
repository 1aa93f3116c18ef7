//! The input of `coupled!`.

mod parse;
mod rules;
mod tree;

pub use parse::{BLOCKS, parse};
pub use tree::*;
