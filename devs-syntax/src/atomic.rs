//! The input of `#[atomic]`.

mod flow;
mod parse;
mod roles;
pub mod signature;
mod tree;
pub mod unparsed;

pub use flow::FlowMarks;
pub use parse::parse;
pub use roles::{Argument, Role, Style};
pub use tree::{Behavior, Method};
