//! Reads the DEVS models in a project's Rust source, and edits them by minimal patches.
//!
//! Texts go in, and a [`Picture`](picture::Picture) or a [`Change`] comes out. Nothing here
//! touches a disk or runs a compiler.
//!
//! ```
//! use devs_edit::{Edit, Project, Sources, picture::Part};
//!
//! let main = "coupled! { struct Shop { components { door: Door /* in front */ } } }";
//! let project = Project::read(Sources::from([("src/main.rs".into(), main.into())]));
//! let model = project.picture().models[0].id.clone();
//! let part = Part::Component("door".into());
//! let change = project.edit(&Edit::Rename { model, part, to: "gate".into() })?;
//!
//! let changed = change.apply(project.sources())?;
//! assert_eq!(changed["src/main.rs"], main.replace("door", "gate"));
//! assert_eq!(change.inverse().apply(&changed)?["src/main.rs"], main);
//! # Ok::<(), devs_edit::Refusal>(())
//! ```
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
