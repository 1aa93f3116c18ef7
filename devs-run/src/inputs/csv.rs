//! Reads inputs from CSV, as people and spreadsheets save it.

mod header;

use std::path::Path;

use devs_files::{
    Record, Records,
    error::{Error, Result, quote},
    tell, unescape_formula,
};

use self::header::Header;
use super::{Ports, Row, decimals};
use crate::model::clock::Clock;

struct Reader<'a> {
    path: &'a Path,
    ports: &'a Ports<'a>,
    /// The header that governs the next row.
    header: Header,
    /// The unit that an earlier header gave, where the present one gives none.
    earlier_unit: Option<String>,
    /// Whether a row has taken that unit yet.
    is_earlier_unit_used: bool,
    rows: Vec<Row>,
    /// Where the rows with the present delimiter begin. Each such stretch has its decimal mark.
    stretch: usize,
}

pub(super) fn read(path: &Path, text: &str, ports: &Ports, clock: Clock) -> Result<Vec<Row>> {
    let mut records = Records::new(text);
    let (header, title) = Header::find(path, &mut records)?;
    if let Some((line, source)) =
        title.into_iter().find(|(_, source)| looks_like_input(source, &header, ports, clock))
    {
        let message = format!(
            "{} looks like an input, but stands above the header; move it below, or make it a \
             comment with `#`",
            quote(source)
        );
        return Err(Error::at_line(path, line, message));
    }
    let (earlier_unit, is_earlier_unit_used, rows, stretch) = Default::default();
    let mut reader =
        Reader { path, ports, header, earlier_unit, is_earlier_unit_used, rows, stretch };
    while let Some((line, source)) = records.peek_line() {
        let here = |why| Error::at_line(path, line, why);
        let mut after = records;
        let record = after.read(reader.header.delimiter);
        let is_timed = reader.header.cells(&record)[0].starts_with(is_digit);
        if !is_timed && let Some(header) = Header::parse(source).map_err(here)? {
            reader.meet_header(header, line)?;
            records.skip_line();
        } else if reader.is_disabled_row(&record) {
            records = after;
        } else if !is_timed && reader.is_comment(&record) {
            // A quotation mark in a comment opens no cell.
            records.skip_line();
        } else {
            reader.add_row(&record, line).map_err(here)?;
            records = after;
        }
    }
    reader.end_stretch()?;
    Ok(reader.rows)
}

impl Reader<'_> {
    fn meet_header(&mut self, header: Header, line: usize) -> Result<()> {
        if header.is_comment && !self.header.is_comment {
            if !self.rows.is_empty() && !header.reads_like(&self.header) {
                self.warn(line, "this header is a comment, so the one above it still governs");
            }
            return Ok(());
        }
        if header.delimiter != self.header.delimiter {
            self.end_stretch()?;
        }
        let earlier = std::mem::replace(&mut self.header, header);
        self.earlier_unit = earlier.unit.or(self.earlier_unit.take());
        self.is_earlier_unit_used = false;
        Ok(())
    }

    /// Whether a `#` stands before the row's time, as in `#2s,job,1`.
    fn is_disabled_row(&self, record: &Record) -> bool {
        let time =
            record.source.trim_start().strip_prefix('#').map(|time| time.trim_start_matches('#'));
        let is_number = |time: &str| time.starts_with(|letter| is_digit(letter) || letter == '.');
        self.header.columns[0] == 0 && time.is_some_and(is_number)
    }

    /// A `#` also begins a spreadsheet's errors, and values such as `#12` or `#red`.
    fn is_comment(&self, record: &Record) -> bool {
        let is_remark = record.get(0).trim_start_matches('#').starts_with(char::is_whitespace);
        record.source.trim_start().starts_with('#')
            && !begins_with_error(record)
            && (is_remark || !self.ports.is_known(self.header.cells(record)[1]))
    }

    /// Skips a blank row.
    fn add_row(&mut self, record: &Record, line: usize) -> Result<(), String> {
        if record.texts().all(str::is_empty) {
            return Ok(());
        }
        self.header.check(record)?;
        let [time, port, value] = self.header.cells(record);
        if is_spreadsheet_error(time) {
            return Err(format!(
                "the time {} is an error of the spreadsheet; mend the cell",
                quote(time)
            ));
        }
        let (time, value) = (self.with_unit(time, line), unescape_formula(value).to_owned());
        self.rows.push(Row { line, item: None, time, port: port.to_owned(), value });
        Ok(())
    }

    fn with_unit(&mut self, time: &str, line: usize) -> String {
        let unit = self.header.unit.as_ref().or(self.earlier_unit.as_ref());
        let Some(unit) = unit.filter(|_| time.ends_with(is_digit)) else { return time.to_owned() };
        if self.header.unit.is_none() && !self.is_earlier_unit_used {
            self.is_earlier_unit_used = true;
            let message = format!(
                "neither this time nor its header has a unit, so it and those below it are read \
                 in {}, as an earlier header says",
                quote(unit)
            );
            self.warn(line, &message);
        }
        // Without the space, 5 under `time (10 ms)` would be 510 ms.
        format!("{time} {unit}")
    }

    fn end_stretch(&mut self) -> Result<()> {
        let start = std::mem::replace(&mut self.stretch, self.rows.len());
        let semicolons = self.header.delimiter == ';';
        decimals::to_points(self.path, &mut self.rows[start..], semicolons, self.ports)
    }

    fn warn(&self, line: usize, message: &str) {
        tell!("warning: {}", Error::at_line(self.path, line, message));
    }
}

/// Whether a line above the header is an input, and so no title.
fn looks_like_input(source: &str, header: &Header, ports: &Ports, clock: Clock) -> bool {
    let is_time = |text: &str| {
        let text = text.replacen(',', ".", 1);
        text.parse::<f64>().is_ok() || clock.parse(&text).is_ok() || is_spreadsheet_error(&text)
    };
    // It may come from another file, with other columns.
    header::DELIMITERS.into_iter().any(|delimiter| {
        let record = Record::split(source, delimiter);
        if source.trim_start().starts_with('#') && !begins_with_error(&record) {
            return false;
        }
        let [time, port, value] = header.cells(&record);
        let filled = record.texts().filter(|text| !text.is_empty()).count();
        let fits_header =
            is_time(time) && (ports.is_known(port) || !port.is_empty() && !value.is_empty());
        let has_port = || record.texts().any(|text| ports.is_known(text));
        fits_header || filled >= 3 && has_port() && record.texts().any(is_time)
    })
}

/// A line of nothing but `#` is a rule between comments.
fn begins_with_error(record: &Record) -> bool {
    let is_rule = record.texts().all(|text| text.trim_matches('#').is_empty());
    is_spreadsheet_error(record.get(0)) && !is_rule
}

/// `#VALUE!`, `#NAME?` and `#N/A` in any language, or the `#####` of a narrow column.
fn is_spreadsheet_error(cell: &str) -> bool {
    let Some(code) = cell.strip_prefix('#') else { return false };
    let is_overflow = code.len() > 1 && code.bytes().all(|byte| byte == b'#');
    let is_code = !code.contains(|letter: char| letter.is_lowercase() || letter.is_whitespace())
        && (code.ends_with(['!', '?']) || code.starts_with("N/") || code == "NV");
    is_overflow || is_code
}

fn is_digit(letter: char) -> bool {
    letter.is_ascii_digit()
}
