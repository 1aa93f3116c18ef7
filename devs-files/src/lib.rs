//! Reading text as people save it, and writing files whole or not at all.
//!
//! It serves the other crates of the toolkit, which depend on one exact version of it. Nothing here
//! is public API.

#[macro_use]
mod streams;

pub mod cdpp;
mod document;
pub mod error;
mod names;
mod new_file;
pub mod pivot;
mod records;
mod spool;
mod table;
mod text;

use std::io::{self, Write};

pub use document::{Content, Node};
pub use names::{
    extension, full_name, is_json_lines, warn_of_misleading_name, warn_of_misleading_table,
};
pub use new_file::{NewFile, cannot_write, discard_drafts, write};
pub use records::{Cell, Record, Records, trim};
pub use spool::{Spool, SpoolReader};
pub use streams::{is_stdin, is_stdout, open_input, write_stderr};
pub use table::{unescape_formula, write_csv_row};
pub use text::{Limits, Text, TextFile, Window, read_text, read_text_as, with_plain_line_ends};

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
