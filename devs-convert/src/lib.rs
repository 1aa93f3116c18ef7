//! Checks model files, reads them, and writes them in other formats.
//!
//! It serves the `devs` command, which depends on one exact version of it. Nothing here is public
//! API.

// Each module uses only those above it.
mod structure;

mod resolved;

mod check;
mod export;

mod import;

#[cfg(test)]
mod tests;

use clap::ValueEnum;
use devs_files::{
    error::{Error, Result, quote},
    pivot,
};
use devs_page::diagram;

pub use export::Export;
pub use import::{Options, Source};
use resolved::Resolved;
pub use structure::{
    excerpt,
    files::Files,
    problem::{Problem, Severity, Span},
};

/// What a description can be written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// The pivot format
    Json,
    /// A diagram
    Svg,
    /// A diagram for Graphviz
    Dot,
    /// Documentation, as one page
    Html,
    /// One module for devs-core, with the rules of cell spaces
    Rust,
    /// A .ma file and C++ class skeletons for CD++
    Cdpp,
    /// One Python module for PyDEVS
    Pydevs,
}

/// Writes a model in which no check found an error.
pub fn export(source: &Source, format: Format) -> Result<Export> {
    let Source { description, behaviour, .. } = source;
    let only = |main| Export { main, ..Export::default() };
    if matches!(format, Format::Rust | Format::Cdpp | Format::Pydevs)
        && let Some(pool) = description.models.iter().find(|model| model.member.is_some())
    {
        return Err(Error::new(format!(
            "{} is a pool, whose members come and go, but this format is written with a fixed \
             structure; json, svg, dot and html can hold it",
            quote(&pool.name)
        )));
    }
    let mut export = match format {
        Format::Json => only(pivot::write(description)),
        Format::Svg => only(diagram::svg(description)),
        Format::Dot => only(diagram::dot(description)),
        Format::Html => only(devs_page::documentation(description)),
        Format::Rust => return Ok(export::rust::export(&Resolved::new(description)?, behaviour)),
        Format::Cdpp => export::cdpp::export(&Resolved::new(description)?)?,
        Format::Pydevs => export::pydevs::export(&Resolved::new(description)?),
    };
    if !behaviour.spaces.is_empty() {
        let note = "each cell space is written as one atomic model; only `--to rust` keeps its cells and rules";
        export.notes.insert(0, note.to_owned());
    }
    Ok(export)
}
