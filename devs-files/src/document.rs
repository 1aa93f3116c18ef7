//! JSON and TOML as one tree, in which every value knows its line and keeps its spelling.

use std::{fmt, path::Path};

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use toml::{
    Spanned,
    de::{DeTable, DeValue},
};

use crate::error::{Error, Result, quote};

const MAX_DEPTH: usize = 32;

#[derive(Debug)]
pub struct Node {
    pub line: usize,
    pub content: Content,
}

#[derive(Debug)]
pub enum Content {
    Null,
    /// A string without its quotes, or a number or flag as it was written.
    Text(String),
    List(Vec<Node>),
    Table(Vec<(String, Node)>),
}

impl Node {
    /// Reads JSON that begins on `first_line` of its file.
    pub fn from_json(path: &Path, text: &str, first_line: usize) -> Result<Self> {
        let root = serde_json::from_str(text).map_err(|error| {
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
            let line = first_line + error.line().saturating_sub(1);
            let column = error.column();
            Error::at_line(
                path,
                line,
                format!("this is not valid JSON: {cause}, at column {column}"),
            )
        })?;
        Source::new(path, text, first_line).json(root, 0)
    }

    // Inline, so that it is compiled by the caller, which need not be optimised.
    #[inline]
    pub fn from_toml(path: &Path, text: &str) -> Result<Self> {
        let source = Source::new(path, text, 1);
        let root = DeTable::parse(text).map_err(|error| {
            let line = source.line(error.span().map_or(0, |span| span.start));
            let written = text.lines().nth(line - 1).unwrap_or_default().trim();
            let value = written.split_once('=').map_or("", |(_, value)| value.trim());
            let is_bare = value.contains(char::is_alphabetic) && !value.contains(['"', '\'']);
            let hint =
                if is_bare { "; times and other text need quotes, as in \"5s\"" } else { "" };
            let cause = error.message();
            Error::at_line(
                path,
                line,
                format!("{} is not valid TOML: {cause}{hint}", quote(written)),
            )
        })?;
        Ok(source.toml(Spanned::new(root.span(), DeValue::Table(root.into_inner()))))
    }

    /// The value as one would type it for a parameter or a message.
    pub fn into_text(self) -> String {
        match self.content {
            Content::Null => String::new(),
            Content::Text(text) => text,
            Content::List(items) => {
                let items: Vec<_> = items.into_iter().map(Self::into_part).collect();
                format!("[{}]", items.join(", "))
            }
            Content::Table(fields) => {
                let field = |(name, node): (_, Self)| format!("{name}: {}", node.into_part());
                format!("{{{}}}", fields.into_iter().map(field).collect::<Vec<_>>().join(", "))
            }
        }
    }

    /// Within a list or a table, text needs quotes if it could be taken for their punctuation.
    fn into_part(self) -> String {
        let is_plain = |text: &str| {
            let is_punctuation = |letter| ",:\"()[]{}".contains(letter);
            !text.is_empty() && text.trim() == text && !text.contains(is_punctuation)
        };
        match &self.content {
            Content::Null => "None".to_owned(),
            Content::Text(text) if !is_plain(text) => {
                format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
            }
            _ => self.into_text(),
        }
    }
}

struct Source<'a> {
    path: &'a Path,
    text: &'a str,
    first_line: usize,
    line_ends: Vec<usize>,
}

impl<'a> Source<'a> {
    fn new(path: &'a Path, text: &'a str, first_line: usize) -> Self {
        let line_ends = text.match_indices('\n').map(|(offset, _)| offset).collect();
        Self { path, text, first_line, line_ends }
    }

    fn line(&self, offset: usize) -> usize {
        self.first_line + self.line_ends.partition_point(|&end| end < offset)
    }

    fn json(&self, value: &RawValue, depth: usize) -> Result<Node> {
        let text = value.get();
        let line = self.line(text.as_ptr().addr() - self.text.as_ptr().addr());
        let invalid = |cause: &dyn fmt::Display| Error::at_line(self.path, line, cause);
        if depth > MAX_DEPTH {
            return Err(invalid(&format!(
                "values are nested past the limit of {MAX_DEPTH} levels"
            )));
        }
        let child = |value| self.json(value, depth + 1);
        let content = match text.as_bytes()[0] {
            b'n' => Content::Null,
            b'"' => Content::Text(serde_json::from_str(text).map_err(|error| invalid(&error))?),
            b'[' => {
                let items: Vec<_> = serde_json::from_str(text).map_err(|error| invalid(&error))?;
                Content::List(items.into_iter().map(child).collect::<Result<_>>()?)
            }
            b'{' => {
                let fields = serde_json::Deserializer::from_str(text).deserialize_map(Fields);
                let fields = fields.map_err(|error| invalid(&error))?.into_iter();
                let fields = fields.map(|(name, value)| Ok((name, child(value)?)));
                Content::Table(fields.collect::<Result<_>>()?)
            }
            _ => Content::Text(text.to_owned()),
        };
        Ok(Node { line, content })
    }

    #[inline]
    fn toml(&self, value: Spanned<DeValue>) -> Node {
        let span = value.span();
        let content = match value.into_inner() {
            DeValue::String(text) => Content::Text(text.into_owned()),
            DeValue::Integer(integer) => {
                let number = i128::from_str_radix(integer.as_str(), integer.radix());
                Content::Text(number.map_or_else(|_| integer.to_string(), |n| n.to_string()))
            }
            DeValue::Float(float) => Content::Text(float.as_str().to_owned()),
            DeValue::Boolean(_) | DeValue::Datetime(_) => {
                Content::Text(self.text[span.clone()].to_owned())
            }
            DeValue::Array(items) => {
                Content::List(items.into_iter().map(|item| self.toml(item)).collect())
            }
            DeValue::Table(fields) => {
                let fields = fields.into_iter().map(|(name, value)| (name.into_inner(), value));
                Content::Table(
                    fields.map(|(name, value)| (name.into(), self.toml(value))).collect(),
                )
            }
        };
        Node { line: self.line(span.start), content }
    }
}

/// Reads an object's fields and, unlike a map, keeps one that is repeated.
struct Fields;

impl<'de> Visitor<'de> for Fields {
    type Value = Vec<(String, &'de RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
    }
}
