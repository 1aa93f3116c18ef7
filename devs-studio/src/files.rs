//! Reading text as people save it, and writing files whole or not at all.

mod new_file;
mod text;

pub(crate) use new_file::{NewFile, write};
pub(crate) use text::{Limits, Text, read_text, read_text_as};
