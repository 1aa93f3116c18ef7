//! Reads the DEVS models in a project's Rust source, and edits them by minimal patches.

mod change;
mod edit;
pub mod picture;

pub use change::{Change, Patch, Refusal, Sources};
pub use edit::{Edit, Field};
use picture::{End, Picture, Target};

/// A project's source, read. It is `Send` and `Sync`.
pub struct Project {
    sources: Sources,
    picture: Picture,
}

impl Project {
    /// Reads as much as can be read.
    pub fn read(sources: Sources) -> Self {
        Self { sources, picture: Picture::default() }
    }

    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    pub fn picture(&self) -> &Picture {
        &self.picture
    }

    /// Every port at which a coupling from `from` might end in a coupled model.
    pub fn targets(&self, _model: &str, _from: &End) -> Result<Vec<Target>, Refusal> {
        change::refuse!("not written yet")
    }

    /// The patches that carry out an edit.
    pub fn edit(&self, _edit: &Edit) -> Result<Change, Refusal> {
        change::refuse!("not written yet")
    }
}
