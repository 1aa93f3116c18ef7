//! Reads inputs from CSV, as people and spreadsheets save it.

mod header;

use devs_files::{
    Record, Records, Window,
    error::{Error, Result, quote},
    unescape_formula,
};

use self::header::{Header, MAX_TITLE_LINES};
use super::{decimals::Marks, intake::Intake};

/// How far to look for the quotation mark that closes a cell.
const LONGEST_CELL: usize = 16 << 20;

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
                self.meet_header(header)?;
                records.skip_line();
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
        match Header::parse(source, self.intake) {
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
        if time.is_empty() && record.texts().all(str::is_empty) {
            return Ok(());
        }
        self.header.check(record)?;
        if is_spreadsheet_error(time) {
            return Err(format!(
                "the time {} is an error of the spreadsheet; mend the cell",
                quote(time)
            ));
        }
        self.has_rows = true;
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

/// Whether a cell is meant as a time, right or wrong, and not as a heading.
fn looks_like_time(cell: &str) -> bool {
    cell.trim_start_matches(['+', '-', '.']).starts_with(is_digit) || super::times::is_date(cell)
}

/// Whether a line above the header is an input, and so no title.
fn looks_like_input(source: &str, header: &Header, intake: &Intake) -> bool {
    let Intake { ports, times, .. } = intake;
    let is_time = |text: &str| {
        let text = text.replacen(',', ".", 1);
        text.parse::<f64>().is_ok()
            || times.clock.parse_exact(&text).is_ok()
            || is_spreadsheet_error(&text)
    };
    // It may come from another file, with other columns.
    header::DELIMITERS.into_iter().any(|delimiter| {
        let record = Record::split(source, delimiter);
        if source.trim_start().starts_with('#') && !begins_with_error(&record) {
            return false;
        }
        let (time, port) = (header.time(&record), header.port(&record));
        let filled = record.texts().filter(|text| !text.is_empty()).count();
        // A title may well begin with a date, so one does not count beside an unknown port.
        let is_dated = super::times::is_date(time);
        let fits_header = if header.layout.port().is_some() {
            let has_value =
                header.layout.value().is_some_and(|value| !record.get(value).is_empty());
            (is_time(time) || is_dated) && ports.is_known(port)
                || is_time(time) && !port.is_empty() && has_value
        } else {
            let is_value = |(column, text): (usize, &str)| {
                column != header.layout.time && header.layout.reads(column) && !text.is_empty()
            };
            (is_time(time) || is_dated)
                && (header.is_one_column() || record.texts().enumerate().any(is_value))
        };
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
