//! Reads inputs from CSV, as people and spreadsheets save it.

mod errors;
mod header;
mod strays;

use devs_files::{
    Record, Records, Window,
    error::{Error, Result, quote},
    unescape_formula,
};

use self::{
    errors::{begins_with_error, is_spreadsheet_error},
    header::{Header, MAX_TITLE_LINES},
    strays::looks_like_input,
};
use super::{
    decimals::Marks,
    intake::Intake,
    times::{self, looks_like_time},
};

/// How far to look for the quotation mark that closes a cell.
const LONGEST_CELL: usize = 16 << 20;

/// DOS programs end a file with this.
const DOS_END: &str = "\u{1a}";

struct Reader<'r, 'a, 'o> {
    intake: &'r mut Intake<'a, 'o>,
    /// The header that governs the next row.
    header: Header,
    /// The unit that an earlier header gave, where the present one gives none.
    earlier_unit: Option<String>,
    /// Whether a row has taken that unit yet.
    is_earlier_unit_used: bool,
    has_rows: bool,
}

pub(super) fn read(mut window: Window, intake: &mut Intake) -> Result<()> {
    let has_room = |text: &str| text.matches(['\r', '\n']).nth(3 * (MAX_TITLE_LINES + 2)).is_some();
    while !has_room(window.text()) && window.widen()? {}
    let mut records = Records::new(window.whole_lines(), window.line());
    let (header, title) = Header::find(&mut records, intake)?;
    if let Some((line, source)) =
        title.iter().find(|(_, source)| looks_like_input(source, &header, intake))
    {
        let message = format!(
            "{} looks like an input, but stands above the header; move it below, or make it a \
             comment with `#`",
            quote(source)
        );
        return Err(Error::at_line(intake.path, *line, message));
    }
    intake.notes.line = title.len() + 1;
    header.layout.tell_choices(&mut intake.notes);
    intake.marks = Some(Marks::new(header.delimiter));
    let mut reader =
        Reader { intake, header, earlier_unit: None, is_earlier_unit_used: false, has_rows: false };
    loop {
        reader.read_rows(&mut records, window.is_at_end())?;
        let (len, line) = (window.whole_lines().len() - records.rest().len(), records.line());
        window.skip_to(len, line);
        if !window.widen()? {
            return reader.end_stretch();
        }
        records = Records::new(window.whole_lines(), window.line());
    }
}

impl Reader<'_, '_, '_> {
    /// Stops early at a quoted cell that may end in the part of the file that is yet to come.
    fn read_rows(&mut self, records: &mut Records, is_at_end: bool) -> Result<()> {
        while !records.rest().is_empty() {
            self.intake.notes.line = records.line();
            let mut after = *records;
            let record = after.read(self.header.delimiter);
            let is_timed = self.header.time(&record).starts_with(is_digit);
            if !is_timed && let Some(header) = self.header_in(&record, records)? {
                records.read(header.delimiter);
                self.meet_header(header)?;
                continue;
            }
            let is_disabled = self.is_disabled_row(&record);
            if !is_timed && !is_disabled && self.is_comment(&record) {
                // A quotation mark in a comment opens no cell.
                records.skip_line();
                continue;
            }
            if !is_at_end
                && records.rest().len() < LONGEST_CELL
                && record.cells.iter().any(|cell| cell.may_go_on)
            {
                return Ok(());
            }
            if !is_disabled {
                self.add_row(&record).map_err(|why| self.row_error(why))?;
            }
            if after.line() > records.line() + 1 && !is_disabled {
                self.warn_of_swallowed_rows(&record);
            }
            *records = after;
        }
        Ok(())
    }

    /// The header on the next line, if that is one.
    fn header_in(&self, record: &Record, records: &Records) -> Result<Option<Header>> {
        let source = records.peek_line().map_or("", |(_, source)| source);
        if source.is_empty() || looks_like_time(self.header.time(record)) {
            return Ok(None);
        }
        // Among standard rows, a comment such as `# time, level` is no header.
        let is_remark = source.trim_start().starts_with('#') && self.header.layout.is_standard;
        match Header::parse(records.rest(), self.intake) {
            Ok(header) if header.layout.is_standard => Ok(Some(header)),
            _ if is_remark
                || self.header.layout.port().is_some() && self.is_row_of_port(record) =>
            {
                Ok(None)
            }
            Ok(header) => Ok(Some(header)),
            Err(miss) if miss.is_faulty_header() => Err(self.intake.error(miss.explain(source))),
            Err(_) => Ok(None),
        }
    }

    /// A row with a bad time, such as `,text,time`, must not pass for the header of a wide table.
    fn is_row_of_port(&self, record: &Record) -> bool {
        self.intake.ports.is_known(self.header.port(record))
            && !self.header.time(record).starts_with(char::is_alphabetic)
    }

    fn meet_header(&mut self, header: Header) -> Result<()> {
        if header.is_comment && !self.header.is_comment {
            if self.has_rows && !header.reads_like(&self.header) {
                let warning = "this header is a comment, so the one above it still governs";
                self.intake.notes.warn("commented header", warning);
            }
            return Ok(());
        }
        if header.delimiter != self.header.delimiter {
            self.end_stretch()?;
            self.intake.marks = Some(Marks::new(header.delimiter));
        }
        header.layout.tell_choices(&mut self.intake.notes);
        let earlier = std::mem::replace(&mut self.header, header);
        self.earlier_unit = earlier.layout.unit.or(self.earlier_unit.take());
        self.is_earlier_unit_used = false;
        Ok(())
    }

    /// Whether a `#` stands before the row's time, as in `#2s,job,1`.
    fn is_disabled_row(&self, record: &Record) -> bool {
        let is_number = |time: &str| {
            time.trim_start_matches('#').starts_with(|letter| is_digit(letter) || letter == '.')
        };
        self.header.layout.time == 0
            && record.source.trim_start().strip_prefix('#').is_some_and(is_number)
    }

    /// A `#` also begins a spreadsheet's errors, and values such as `#12` or `#red`.
    fn is_comment(&self, record: &Record) -> bool {
        let is_remark = record.get(0).trim_start_matches('#').starts_with(char::is_whitespace);
        record.source.trim_start().starts_with('#')
            && !begins_with_error(record)
            && (is_remark || !self.intake.ports.is_known(self.header.port(record)))
    }

    /// Skips a blank row.
    fn add_row(&mut self, record: &Record) -> Result<(), String> {
        let time = self.header.time(record);
        if time.is_empty() && record.texts().all(str::is_empty) || record.source == DOS_END {
            return Ok(());
        }
        self.header.check(record)?;
        if is_spreadsheet_error(time) {
            return Err(format!(
                "the time {} is an error of the spreadsheet; mend the cell",
                quote(time)
            ));
        }
        if !std::mem::replace(&mut self.has_rows, true) {
            self.warn_of_unread_part_of_time(record);
        }
        let layout = &self.header.layout;
        let earlier_unit = self.earlier_unit.as_deref().filter(|_| {
            layout.unit.is_none()
                && self.intake.options.time_unit.is_none()
                && time.replacen(',', ".", 1).parse::<f64>().is_ok()
        });
        if let Some(unit) =
            earlier_unit.filter(|_| !std::mem::replace(&mut self.is_earlier_unit_used, true))
        {
            let warning = format!(
                "neither this time nor its header has a unit, so it and those below it are read \
                 in {}, as an earlier header says",
                quote(unit)
            );
            self.intake.notes.warn("earlier unit", warning);
        }
        let unit = layout.unit.as_deref().or(earlier_unit);
        layout.read(&|column| unescape_formula(record.get(column)), unit, self.intake)
    }

    fn warn_of_unread_part_of_time(&mut self, record: &Record) {
        let layout = &self.header.layout;
        let mut unread = record.texts().enumerate().filter(|(column, _)| !layout.reads(*column));
        let time = self.header.time(record);
        if let Some((_, cell)) =
            unread.find(|(_, cell)| times::may_complete(time, layout.date.is_some(), cell))
        {
            let warning = format!(
                "{} looks like a part of the time, but its column is not read; put it in the time's \
                 cell, or join a column of dates with --time-column DATE+TIME",
                quote(cell)
            );
            self.intake.notes.warn_once("unread", warning);
        }
    }

    /// Two stray quotation marks, as in `"5 inch` and `6"`, make one cell of the rows between them.
    fn warn_of_swallowed_rows(&mut self, record: &Record) {
        let mut within = record
            .source
            .split(['\r', '\n'])
            .skip(1)
            .filter(|line| line.contains(self.header.delimiter));
        if let Some(row) = within.find(|line| looks_like_input(line, &self.header, self.intake)) {
            let warning = format!(
                "a quoted cell begins here and takes in {}, which looks like an input",
                quote(row)
            );
            self.intake.notes.warn("swallowed", warning);
        }
    }

    /// A doubtful mark on the row is the likelier cause.
    fn row_error(&self, why: String) -> Error {
        let doubt = self.intake.marks.as_ref().and_then(Marks::doubt);
        self.intake.error(
            doubt.filter(|(line, _)| *line == self.intake.notes.line).map_or(why, |(_, why)| why),
        )
    }

    /// The rows that share a delimiter share their decimal mark.
    fn end_stretch(&self) -> Result<()> {
        let doubt = self.intake.marks.as_ref().and_then(Marks::doubt);
        doubt.map_or(Ok(()), |(line, why)| Err(Error::at_line(self.intake.path, line, why)))
    }
}

fn is_digit(letter: char) -> bool {
    letter.is_ascii_digit()
}
