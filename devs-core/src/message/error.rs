//! Why a text is not a value.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

/// Why a text could not be read as a value.
#[derive(Clone, Eq)]
pub struct ParseError {
    message: String,
    missing_fields: Vec<String>,
}

impl ParseError {
    /// An error with this explanation, which should quote the text at fault.
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), missing_fields: Vec::new() }
    }

    /// The fields that the text of a struct lacks. For the text `{}`, those are all of them.
    #[doc(hidden)]
    pub fn missing_fields(&self) -> &[String] {
        &self.missing_fields
    }

    pub(super) fn lacking(text: &str, fields: Vec<String>) -> Self {
        let message = format!("{} lacks the field `{}`", Quoted(text), fields[0]);
        Self { message, missing_fields: fields }
    }

    pub(crate) fn expected(what: impl fmt::Display, found: &str) -> Self {
        Self::new(format!("expected {what}, found {}", Quoted(found)))
    }
}

impl PartialEq for ParseError {
    fn eq(&self, other: &Self) -> bool {
        self.message == other.message
    }
}

impl fmt::Debug for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParseError").field("message", &self.message).finish()
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for ParseError {}

/// A user's text in an error: in backquotes, on one line, and cut short if it is long.
pub(crate) struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 60;
        if self.0.is_empty() {
            return f.write_str("an empty text");
        }
        f.write_str("`")?;
        let mut characters = self.0.chars();
        for character in characters.by_ref().take(SHOWN) {
            if character.is_control() {
                write!(f, "{}", character.escape_default())?;
            } else {
                write!(f, "{character}")?;
            }
        }
        f.write_str(if characters.next().is_some() { "...`" } else { "`" })
    }
}
