//! Writes a model as source code for this toolkit and for others.

pub(crate) mod cdpp;
mod code;
mod names;
mod notes;
pub(crate) mod pydevs;
pub(crate) mod rust;

/// What an exporter made.
#[derive(Debug, Default)]
pub struct Export {
    /// The text of the file that was asked for.
    pub main: String,
    /// The names and texts of files that belong beside it.
    pub beside: Vec<(String, String)>,
    /// All that was renamed, changed or left out.
    pub notes: Vec<String>,
    /// In Rust, the name of the top model's type.
    pub top: String,
}
