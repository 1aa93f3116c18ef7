//! Splits CSV into records.
//!
//! The `csv` crate hides what a strict reader must know: whether a cell was quoted, and whether its
//! quotation marks were sound. It also keeps one delimiter for a whole file.

use std::borrow::Cow;

use crate::text::{count_line_ends, first_line, len_before, line_end_len};

/// A place in CSV text, at the start of a record.
#[derive(Clone, Copy, Debug)]
pub struct Records<'a> {
    rest: &'a str,
    line: usize,
}

/// One row, which a quoted cell may spread over several lines.
#[derive(Debug)]
pub struct Record<'a> {
    /// The row as it is written, without its line end.
    pub source: &'a str,
    pub cells: Vec<Cell<'a>>,
}

#[derive(Debug)]
pub struct Cell<'a> {
    /// Without the spaces round it. What stands within quotation marks is kept exactly.
    pub text: Cow<'a, str>,
    /// A quotation mark opens the cell, and none stands at its end.
    pub is_unclosed: bool,
    /// A quotation mark opens the cell, and the text ends before another.
    pub may_go_on: bool,
}

impl<'a> Records<'a> {
    /// The line ends of `text` may be of any kind. It begins on `line` of its file.
    pub fn new(text: &'a str, line: usize) -> Self {
        Self { rest: text.trim_start_matches('\u{feff}'), line }
    }

    /// The text that has not been read.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// The number of the next line.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The number and the text of the next line, unless the text has ended.
    pub fn peek_line(&self) -> Option<(usize, &'a str)> {
        (!self.rest.is_empty()).then(|| (self.line, first_line(self.rest)))
    }

    pub fn skip_line(&mut self) {
        self.skip(first_line(self.rest));
    }

    pub fn read(&mut self, delimiter: char) -> Record<'a> {
        let record = Record::split(self.rest, delimiter);
        self.skip(record.source);
        record
    }

    fn skip(&mut self, source: &str) {
        let rest = &self.rest[source.len()..];
        // Files that were joined end to end each bring their byte-order mark.
        self.rest = rest[line_end_len(rest)..].trim_start_matches('\u{feff}');
        self.line += count_line_ends(source) + 1;
    }
}

impl<'a> Record<'a> {
    /// The record with which `text` begins. The delimiter is ASCII.
    pub fn split(text: &'a str, delimiter: char) -> Self {
        let (mut cells, mut rest) = (Vec::new(), text);
        loop {
            let (cell, after) = Cell::split(rest, delimiter);
            cells.push(cell);
            match after.strip_prefix(delimiter) {
                Some(next) => rest = next,
                None => return Self { source: &text[..text.len() - after.len()], cells },
            }
        }
    }

    /// The text in a column, which is empty past the end of a short row.
    pub fn get(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| &*cell.text)
    }
}

impl<'a> Cell<'a> {
    /// The cell with which `text` begins, and the rest from its delimiter or line end on.
    fn split(text: &'a str, delimiter: char) -> (Self, &'a str) {
        let ends = |letter| letter == delimiter || letter == '\n' || letter == '\r';
        let is_space = |letter: char| letter.is_whitespace() && !ends(letter);
        let (plain, after) = text.split_at(len_before(text, delimiter as u8));
        let trimmed = trim(plain);
        let opened = trimmed.starts_with('"').then(|| &text.trim_start()[1..]);
        let quoted = opened.and_then(split_at_closing);
        if let Some((within, after)) = quoted
            && let after = after.trim_start_matches(is_space)
            && after.chars().next().is_none_or(ends)
        {
            let text = if within.contains('"') {
                within.replace("\"\"", "\"").into()
            } else {
                within.into()
            };
            return (Self { text, is_unclosed: false, may_go_on: false }, after);
        }
        let is_unclosed = opened.is_some() && plain.starts_with('"');
        let may_go_on = opened.is_some() && quoted.is_none();
        (Self { text: trimmed.into(), is_unclosed, may_go_on }, after)
    }
}

/// As `str::trim`, but quick in a debug build too if there is nothing to trim.
pub fn trim(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] => text,
        _ => text.trim(),
    }
}

/// What stands before and after the first quotation mark that is not doubled.
fn split_at_closing(text: &str) -> Option<(&str, &str)> {
    let mut at = text.find('"')?;
    while let Some(rest) = text[at + 1..].strip_prefix('"') {
        at += 2 + rest.find('"')?;
    }
    Some((&text[..at], &text[at + 1..]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{unescape_formula, write_csv_row};

    #[test]
    fn every_short_text_reads_back_as_it_was_written() {
        let letters = ["", "a", " ", ",", "\"", "\r", "\n", "=", "'"];
        let longer = |texts: Vec<String>| -> Vec<String> {
            texts.iter().flat_map(|text| letters.map(|letter| format!("{text}{letter}"))).collect()
        };
        for text in longer(longer(longer(vec![String::new()]))) {
            let mut written = Vec::new();
            write_csv_row(&mut written, [&text, &text]).unwrap();
            let mut records = Records::new(str::from_utf8(&written).unwrap(), 1);
            let record = records.read(',');
            assert_eq!(record.texts().map(unescape_formula).collect::<Vec<_>>(), [&text, &text]);
            assert_eq!(records.peek_line(), None);
        }
    }

    #[test]
    fn lines_are_counted_whatever_ends_them() {
        let mut records = Records::new("a\r\r\n\"b\r\nc\rd\"\r\re\n\u{feff}f", 1);
        let lines = std::iter::from_fn(|| Some((records.peek_line()?.0, records.read(',').source)));
        let expected = [(1, "a"), (2, "\"b\r\nc\rd\""), (5, ""), (6, "e"), (7, "f")];
        assert_eq!(lines.collect::<Vec<_>>(), expected);
    }
}
