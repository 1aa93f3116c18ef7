//! Checks model files, reads them, and writes them in other formats.
//!
//! It serves the `devs` command, which depends on one exact version of it. Nothing here is public
//! API.

// Each module uses only those above it.
mod structure;

mod plan;

mod check;
mod export;

mod import;

#[cfg(test)]
mod tests;

use clap::ValueEnum;
use devs_core::description::Description;
use devs_files::{error::Result, pivot};
use devs_page::diagram;

pub use export::Export;
pub use import::Source;
use plan::Plan;
pub use structure::{
    excerpt,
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
    /// One module for devs-core
    Rust,
    /// A .ma file and C++ class skeletons for CD++
    Cdpp,
    /// One Python module for PyDEVS
    Pydevs,
}

/// Writes a description in which no check found an error.
pub fn export(description: &Description, format: Format) -> Result<Export> {
    let main = match format {
        Format::Json => pivot::write(description),
        Format::Svg => diagram::svg(description),
        Format::Dot => diagram::dot(description),
        Format::Html => devs_page::documentation(description),
        Format::Rust => return Ok(export::rust::export(&Plan::new(description)?)),
        Format::Cdpp => return export::cdpp::export(&Plan::new(description)?),
        Format::Pydevs => return Ok(export::pydevs::export(&Plan::new(description)?)),
    };
    Ok(Export { main, ..Export::default() })
}
