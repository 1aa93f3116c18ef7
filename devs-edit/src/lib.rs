//! Reads the DEVS models in a project's Rust source, and edits them by minimal patches.
//!
//! Texts go in, and a [`Picture`](picture::Picture) or a [`Change`] comes out. Nothing here
//! touches a disk or runs a compiler.
//!
//! This crate serves the editor of the same version. Its API may change with it.

mod change;
mod edit;
mod file;
mod instance;
mod names;
pub mod picture;
mod project;
mod read;
mod targets;
mod types;
mod write;

pub use change::{Change, Patch, Refusal, Sources};
pub use edit::{Edit, Field};
pub use project::Project;
