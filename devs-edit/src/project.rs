//! A project's source, read, and the questions that reading and editing both ask of it.

use std::{collections::BTreeMap, ops::Range, sync::Arc};

use crate::{
    Refusal, Sources,
    file::{Cursor, File},
    picture::{Component, Excerpt, Model, Picture},
    read::Reading,
    types::Types,
};

/// The suffixes of the items that the macros declare beside a model.
pub const GENERATED: [&str; 6] = ["Input", "Output", "Outbox", "Inbox", "Parameters", "Statistics"];

/// A project's source, read.
#[derive(Default)]
pub struct Project {
    pub(crate) sources: Sources,
    pub(crate) picture: Picture,
    pub(crate) readings: Vec<Arc<Reading>>,
    pub(crate) files: BTreeMap<String, Arc<File>>,
    /// The sources that are no module, such as `Cargo.toml`. They have no tokens.
    pub(crate) other_files: BTreeMap<String, File>,
    pub(crate) types: Types,
    pub(crate) impls: Vec<Impl>,
    /// The lines whose brackets or quotes do not match.
    pub(crate) unbalanced: Vec<Excerpt>,
}

#[derive(Clone)]
pub(crate) struct Impl {
    /// The id of its type.
    pub of: String,
    /// Its type and its trait, as written.
    pub ty: String,
    pub of_trait: Option<String>,
    pub file: String,
    pub bytes: Range<usize>,
}

impl Project {
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    pub fn picture(&self) -> &Picture {
        &self.picture
    }

    pub(crate) fn model(&self, id: &str) -> Result<&Model, Refusal> {
        self.picture.model(id).ok_or_else(|| format!("there is no model `{id}`").into())
    }

    /// The first token of an excerpt.
    pub(crate) fn first(&self, source: &Excerpt) -> Cursor<'_> {
        self.files[&source.file].at(source.start)
    }

    pub(crate) fn last(&self, source: &Excerpt) -> Cursor<'_> {
        self.files[&source.file].before(source.end)
    }

    pub(crate) fn tokens(&self, source: &Excerpt) -> impl Iterator<Item = Cursor<'_>> + use<'_> {
        self.files[&source.file].tokens(source.range())
    }

    pub(crate) fn impls_of(&self, model: &Model) -> impl Iterator<Item = &Impl> {
        self.impls.iter().filter(|it| it.of == model.id)
    }

    /// Each component that is this model, or a pool of it, with the model that holds it.
    pub(crate) fn holders(&self, model: &Model) -> Vec<(&Model, &Component)> {
        let models = self.picture.models.iter();
        let all = models.flat_map(|holder| holder.components().iter().map(move |it| (holder, it)));
        all.filter(|(_, component)| component.held() == Some(&model.id)).collect()
    }
}

/// Runs the parser on a thread of its own. It keeps every text that it has seen until its thread
/// ends, and it needs a deep stack for deeply nested code.
pub fn on_parser_thread<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(256 << 20).spawn_scoped(scope, work);
        let ended = thread.expect("a thread for the parser").join();
        ended.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
