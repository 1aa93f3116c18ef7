//! Reading text as people save it, and writing files whole or not at all.
//!
//! It serves the other crates of the toolkit, which depend on one exact version of it. Nothing here
//! is public API.

pub mod cdpp;
mod document;
pub mod error;
mod new_file;
pub mod pivot;
mod table;
mod text;

use std::{
    io::{self, Write},
    path::Path,
};

pub use document::{Content, Node};
pub use new_file::{NewFile, cannot_write, discard_drafts, write};
pub use table::{unescape_formula, write_csv_row};
pub use text::{Limits, Text, read_text, read_text_as};

/// In lower case, and empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn write_json_line(writer: &mut impl Write, value: &impl serde::Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *writer, value)?;
    writer.write_all(b"\n")
}

/// The text as one word for a POSIX shell.
pub fn shell_word(text: &str) -> String {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || "_-./=:,".contains(letter);
    if !text.is_empty() && text.chars().all(is_plain) {
        return text.to_owned();
    }
    format!("'{}'", text.replace('\'', r"'\''"))
}
