//! The header of a CSV file of inputs, which says how to read the rows below it.

use std::path::Path;

use devs_files::{
    Record, Records,
    error::{Error, Result, quote},
};

pub(super) const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
const COLUMNS: [&str; 3] = ["time", "port", "value"];
/// How many lines of title and notes may stand above the header.
const MAX_TITLE_LINES: usize = 100;

pub(super) struct Header {
    pub(super) delimiter: char,
    /// The column numbers of the time, the port and the value.
    pub(super) columns: [usize; 3],
    /// The number of columns up to the last that has a name.
    width: usize,
    /// The unit of times that have none, from a heading such as `Time (ms)`.
    pub(super) unit: Option<String>,
    /// It stands behind a `#`, as NumPy writes it. In `#,time,port,value`, that is a column's name.
    pub(super) is_comment: bool,
}

/// A column's name in lower case, and its unit.
type Heading = (String, Option<String>);

impl Header {
    /// Moves past the first header, and returns it with the numbered lines above it.
    pub(super) fn find<'a>(
        path: &Path,
        records: &mut Records<'a>,
    ) -> Result<(Self, Vec<(usize, &'a str)>)> {
        let mut title = Vec::new();
        while let Some((line, source)) =
            records.peek_line().filter(|_| title.len() <= MAX_TITLE_LINES)
        {
            records.skip_line();
            match Self::parse(source).map_err(|why| Error::at_line(path, line, why))? {
                Some(header) => return Ok((header, title)),
                None => title.push((line, source)),
            }
        }
        Err(explain_absence(path, &title))
    }

    /// `None` if the line is no header.
    pub(super) fn parse(source: &str) -> Result<Option<Self>, String> {
        for delimiter in DELIMITERS {
            let headings = headings(source, delimiter);
            let [Some(time), Some(port), Some(value)] = find_columns(&headings) else { continue };
            let count = |column| headings.iter().filter(|(name, _)| name == column).count();
            if let Some(twice) = COLUMNS.iter().find(|column| count(*column) > 1) {
                return Err(format!("the header has two columns `{twice}`"));
            }
            return Ok(Some(Self {
                delimiter,
                columns: [time, port, value],
                width: headings.iter().rposition(|(name, _)| !name.is_empty()).unwrap_or(0) + 1,
                unit: headings[time].1.clone(),
                is_comment: source.trim_start().starts_with('#') && !headings[0].0.is_empty(),
            }));
        }
        Ok(None)
    }

    pub(super) fn reads_like(&self, other: &Self) -> bool {
        (self.delimiter, self.columns, &self.unit) == (other.delimiter, other.columns, &other.unit)
    }

    /// The time, the port and the value of a row.
    pub(super) fn cells<'a>(&self, record: &'a Record) -> [&'a str; 3] {
        let [time, port, value] = self.columns.map(|column| record.get(column));
        [time.trim(), port.trim(), value]
    }

    /// Refuses a row whose cells may have shifted.
    pub(super) fn check(&self, record: &Record) -> Result<(), String> {
        // In a column that is ignored, a note may begin with a quotation.
        let is_unclosed = record.cells.iter().enumerate().any(|(column, cell)| {
            let is_read = self.columns.contains(&column);
            cell.is_unclosed && (is_read || cell.text.matches('"').count() % 2 == 1)
        });
        if is_unclosed {
            return Err("a quotation mark opens a cell here, and none closes it at its end; \
                within a quoted cell, write each quotation mark twice"
                .to_owned());
        }
        if record.texts().skip(self.width).any(|text| !text.trim().is_empty()) {
            return Err(format!(
                "{} has more cells than the header; write a decimal point, \
                 or put quotation marks round a cell that holds {:?}",
                quote(record.source),
                self.delimiter
            ));
        }
        Ok(())
    }
}

/// Points at the line that is most like a header, if any is.
fn explain_absence(path: &Path, lines: &[(usize, &str)]) -> Error {
    let readings = lines.iter().flat_map(|&(line, source)| {
        DELIMITERS.map(|delimiter| (line, source, find_columns(&headings(source, delimiter))))
    });
    let alike = readings.filter(|(.., found)| found.iter().any(Option::is_some));
    let nearest = alike.min_by_key(|(.., found)| found.iter().filter(|at| at.is_none()).count());
    let Some((line, source, found)) = nearest else {
        return Error::in_file(path, "there is no header `time,port,value`");
    };
    let lacking = COLUMNS[found.iter().position(Option::is_none).unwrap_or(0)];
    let source = quote(source.trim());
    let message =
        format!("the header {source} has no column `{lacking}`; it needs `time,port,value`");
    Error::at_line(path, line, message)
}

fn find_columns(headings: &[Heading]) -> [Option<usize>; 3] {
    COLUMNS.map(|column| headings.iter().position(|(name, _)| name == column))
}

fn headings(source: &str, delimiter: char) -> Vec<Heading> {
    Record::split(source, delimiter).texts().map(heading).collect()
}

/// Reads `Time (ms)`, `time [ms]` or `time_ms`.
fn heading(cell: &str) -> Heading {
    let cell = cell.trim().trim_start_matches('#').trim_start().to_lowercase();
    let bracketed = cell.strip_suffix([')', ']']).and_then(|rest| rest.split_once(['(', '[']));
    let suffixed = cell.split_once(['_', '/']).filter(|(name, unit)| {
        name.trim() == "time" && matches!(unit.trim(), "ns" | "us" | "ms" | "s" | "min" | "h")
    });
    match bracketed.or(suffixed) {
        Some((name, unit)) => (name.trim().to_owned(), Some(unit.trim().to_owned())),
        None => (cell, None),
    }
}
