//! Reads inputs from CSV, as people and spreadsheets save it.

use std::path::Path;

use csv::{Reader, ReaderBuilder, StringRecord};
use devs_files::{
    error::{Error, Result, quote},
    unescape_formula,
};

use super::{Ports, Row, decimals};

const COLUMNS: [&str; 3] = ["time", "port", "value"];
const DELIMITERS: [u8; 4] = *b",;\t|";
/// How many lines of title and notes may stand above the header.
const MAX_TITLE_LINES: usize = 100;

struct Header {
    line: usize,
    /// Where the rows begin in the text.
    end: usize,
    delimiter: u8,
    /// The column numbers of the time, the port and the value.
    columns: [usize; 3],
    /// The number of columns up to the last that has a name.
    width: usize,
    /// The unit of times that have none, from a heading such as `Time (ms)`.
    unit: Option<String>,
}

pub(super) fn read(path: &Path, text: &str, ports: &Ports) -> Result<Vec<Row>> {
    let header = Header::find(path, text)?;
    let body = &text[header.end..];
    let mut reader = reader(body, header.delimiter);
    let (mut rows, mut record) = (Vec::new(), StringRecord::new());
    let (mut start, mut next_line) = (0, header.line + 1);
    while reader.read_record(&mut record).map_err(|error| Error::in_file(path, error))? {
        let end = reader.position().byte() as usize;
        let source = body[start..end].trim_start_matches('\n');
        let line = next_line + (end - start - source.len());
        (start, next_line) = (end, line + source.matches('\n').count());
        let row = header.row(&record, source.trim_end_matches('\n'), line);
        rows.extend(row.map_err(|why| Error::at_line(path, line, why))?);
    }
    decimals::to_points(path, &mut rows, header.delimiter == b';', ports)?;
    Ok(rows)
}

fn reader(text: &str, delimiter: u8) -> Reader<&[u8]> {
    let mut builder = ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes())
}

impl Header {
    fn find(path: &Path, text: &str) -> Result<Self> {
        let mut end = 0;
        let mut nearest = (0, Error::in_file(path, "there is no header `time,port,value`"));
        for (source, line) in text.split_inclusive('\n').zip(1..).take(MAX_TITLE_LINES + 1) {
            end += source.len();
            for delimiter in DELIMITERS {
                let Some(Ok(cells)) = reader(source, delimiter).records().next() else { continue };
                let headings: Vec<_> = cells.iter().map(heading).collect();
                let found = COLUMNS.map(|column| headings.iter().position(|(at, _)| at == column));
                if let [Some(time), Some(port), Some(value)] = found {
                    let count = |column| headings.iter().filter(|(name, _)| name == column).count();
                    if let Some(twice) = COLUMNS.iter().find(|column| count(*column) > 1) {
                        let message = format!("the header has two columns `{twice}`");
                        return Err(Error::at_line(path, line, message));
                    }
                    let last = headings.iter().rposition(|(name, _)| !name.is_empty());
                    let (columns, width) = ([time, port, value], last.unwrap_or(0) + 1);
                    let unit = headings[time].1.clone();
                    return Ok(Self { line, end, delimiter, columns, width, unit });
                }
                let matches = found.iter().flatten().count();
                if matches > nearest.0 {
                    let lacking = COLUMNS[found.iter().position(Option::is_none).unwrap_or(0)];
                    let message = format!(
                        "the header {} has no column `{lacking}`; it needs `time,port,value`",
                        quote(source.trim())
                    );
                    nearest = (matches, Error::at_line(path, line, message));
                }
            }
        }
        Err(nearest.1)
    }

    /// `None` for a blank row, a comment, or the header again.
    fn row(&self, record: &StringRecord, source: &str, line: usize) -> Result<Option<Row>, String> {
        // A stray quotation mark would swallow the rows below it, or shift the cells beside it.
        if record.iter().any(|cell| cell.contains('\n') && !is_quoted_in(source, cell)) {
            return Err("a quotation mark opens a cell here, and none closes it".to_owned());
        }
        let cells = self.columns.map(|column| record.get(column).unwrap_or_default());
        let [time, port, value] = cells.map(bare);
        let is_header = port.eq_ignore_ascii_case("port") && heading(time).0 == "time";
        let is_comment = source.trim_start().starts_with('#') && !time.starts_with(is_digit);
        if is_header || is_comment || record.iter().all(|cell| bare(cell).is_empty()) {
            return Ok(None);
        }
        if record.iter().skip(self.width).any(|cell| !bare(cell).is_empty()) {
            return Err(format!(
                "{} has more cells than the header; write a decimal point, \
                 or put quotation marks round a cell that holds {:?}",
                quote(source),
                char::from(self.delimiter)
            ));
        }
        let time = match &self.unit {
            Some(unit) if time.ends_with(is_digit) => format!("{time}{unit}"),
            _ => time.to_owned(),
        };
        let is_exact = value != cells[2] && is_quoted_in(source, cells[2]);
        let value = unescape_formula(if is_exact { cells[2] } else { value }).to_owned();
        Ok(Some(Row { line, time, port: port.to_owned(), value }))
    }
}

/// The name of a column in lower case, and its unit: `Time (ms)`, `time [ms]` or `time_ms`.
fn heading(cell: &str) -> (String, Option<String>) {
    let cell = bare(cell).trim_start_matches('#').trim_start().to_lowercase();
    let bracketed = cell.strip_suffix([')', ']']).and_then(|rest| rest.split_once(['(', '[']));
    let suffixed = cell.split_once(['_', '/']).filter(|(name, unit)| {
        name.trim() == "time" && matches!(unit.trim(), "ns" | "us" | "ms" | "s" | "min" | "h")
    });
    match bracketed.or(suffixed) {
        Some((name, unit)) => (name.trim().to_owned(), Some(unit.trim().to_owned())),
        None => (cell, None),
    }
}

/// A cell without the spaces round it, nor the quotation marks that a space hid from the reader.
fn bare(cell: &str) -> &str {
    let trimmed = cell.trim();
    let within = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    within.filter(|_| !cell.starts_with('"')).unwrap_or(trimmed)
}

fn is_quoted_in(source: &str, cell: &str) -> bool {
    source.contains(&format!("\"{}\"", cell.replace('"', "\"\"")))
}

fn is_digit(letter: char) -> bool {
    letter.is_ascii_digit()
}
