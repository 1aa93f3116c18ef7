//! Diagrams of a model, and the web page that shows a model and its run.
//!
//! It serves the other crates of the toolkit, which depend on one exact version of it. Nothing here
//! is public API. The page's script and styles are in `web/`.

pub mod diagram;
mod page;

pub use page::{SHARED_FILES, documentation, report};
