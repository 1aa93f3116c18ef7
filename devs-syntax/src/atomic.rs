//! The input of `#[atomic]`.

mod parse;
mod roles;
pub mod signature;
mod tree;
pub mod unparsed;

pub use parse::parse;
pub use roles::{Argument, Role, Style};
pub use tree::{Behavior, Method};
