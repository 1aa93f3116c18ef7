//! The header of a CSV file of inputs, which says how to read the rows below it.

use devs_files::{
    Record, Records,
    error::{Error, Result, quote},
    trim,
};

use crate::inputs::{
    intake::Intake,
    layout::{Flaw, Heading, Layout},
    times::looks_like_time,
};

pub(super) const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
/// How many lines of title and notes may stand above the header.
pub(super) const MAX_TITLE_LINES: usize = 100;

pub(super) struct Header {
    pub(super) delimiter: char,
    pub(super) layout: Layout,
    /// The number of columns up to the last that has a name.
    width: usize,
    /// It stands behind a `#`, as NumPy writes it. In `#,time,port,value`, that is a column's name.
    pub(super) is_comment: bool,
}

/// The lines above a header, with their numbers.
pub(super) type Title<'a> = Vec<(usize, &'a str)>;

/// Why a line is no header, under the delimiter that brings it nearest to one.
pub(super) struct Miss {
    flaw: Flaw,
    /// With the number of its names.
    likeness: (Likeness, usize),
}

/// How much a line looks like a header, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    None,
    HasOnlyNames,
    HasUsualName,
    HasTime,
    HasRivals,
}

impl Header {
    /// Moves past the first header, and returns it with the lines above it. A standard header comes
    /// before any other, since a title such as `Time, level and load` could pass for one of those.
    pub(super) fn find<'a>(
        records: &mut Records<'a>,
        intake: &mut Intake,
    ) -> Result<(Self, Title<'a>)> {
        let (mut title, mut others, mut misses) = (Title::new(), Vec::new(), Vec::new());
        while let Some((line, source)) =
            records.peek_line().filter(|_| title.len() <= MAX_TITLE_LINES)
        {
            let mut after = *records;
            records.skip_line();
            let parsed = Self::parse(after.rest(), intake)
                .inspect(|header| _ = after.read(header.delimiter));
            match parsed {
                Ok(header) if header.layout.is_standard => {
                    *records = after;
                    if let Some((_, above, _)) =
                        others.iter().find(|(other, _, after): &&(Self, _, _)| {
                            !other.is_comment && other.heads(*after)
                        })
                    {
                        intake.notes.line = above + 1;
                        let warning = format!(
                            "this looks like a header, but all above the one on line {line} is skipped as a title"
                        );
                        intake.notes.warn_once("title", warning);
                    }
                    return Ok((header, title));
                }
                Ok(header) => others.push((header, title.len(), after)),
                Err(miss) => misses.push((miss, line, source)),
            }
            title.push((line, source));
        }
        let other = others
            .into_iter()
            .min_by_key(|(other, _, after)| (!other.heads(*after), other.is_comment));
        let nearest = misses.into_iter().rev().max_by_key(|(miss, ..)| miss.likeness);
        let likeness = nearest.as_ref().map_or(Likeness::None, |(miss, ..)| miss.likeness.0);
        match (other, nearest) {
            (Some((header, above, after)), _)
                if header.heads(after) || likeness < Likeness::HasTime =>
            {
                title.truncate(above);
                *records = after;
                Ok((header, title))
            }
            (_, Some((miss, line, source))) if likeness > Likeness::None => {
                Err(Error::at_line(intake.path, line, miss.explain(source)))
            }
            _ => Err(Error::in_file(intake.path, "there is no header, such as `time,port,value`")),
        }
    }

    /// The header with which `text` begins. A quoted heading may go on for several lines.
    pub(super) fn parse(text: &str, intake: &Intake) -> Result<Self, Miss> {
        let mut readings = Vec::new();
        for delimiter in DELIMITERS {
            let record = Record::split(text, delimiter);
            let headings: Vec<_> = record
                .texts()
                .map(|text| Heading::new(text.trim().trim_start_matches('#')))
                .collect();
            let width = headings.iter().rposition(|heading| !heading.is_blank()).unwrap_or(0) + 1;
            let is_comment = record.source.trim_start().starts_with('#') && !headings[0].is_blank();
            readings.push(match Layout::new(&headings, intake.ports, intake.options) {
                Ok(layout) => Ok(Self { delimiter, layout, width, is_comment }),
                Err(flaw) => Err(Miss::new(flaw, &record, intake)),
            });
        }
        // With the wrong delimiter, `time (s);note (free)` is one column of times.
        let fit = |reading: &Result<Self, Miss>| match reading {
            Ok(header) if header.width > 1 => {
                (3, header.layout.is_standard, (Likeness::None, header.width))
            }
            Err(Miss {
                likeness:
                    likeness @ (Likeness::HasUsualName | Likeness::HasTime | Likeness::HasRivals, 2..),
                ..
            }) => (2, false, *likeness),
            Ok(_) => (1, false, (Likeness::None, 1)),
            Err(miss) => (0, false, miss.likeness),
        };
        readings.into_iter().rev().max_by_key(fit).expect("there are delimiters")
    }

    /// Whether the next row has a time where this header says.
    fn heads(&self, mut records: Records) -> bool {
        while let Some((_, source)) = records.peek_line() {
            let record = Record::split(source, self.delimiter);
            if record.texts().any(|text| !text.is_empty()) && !source.trim_start().starts_with('#')
            {
                return looks_like_time(self.time(&record));
            }
            records.skip_line();
        }
        false
    }

    pub(super) fn is_one_column(&self) -> bool {
        self.width == 1
    }

    pub(super) fn reads_like(&self, other: &Self) -> bool {
        let columns =
            |at: &Self| (at.delimiter, at.layout.time, at.layout.port(), at.layout.value());
        columns(self) == columns(other) && self.layout.unit == other.layout.unit
    }

    pub(super) fn time<'a>(&self, record: &'a Record) -> &'a str {
        trim(record.get(self.layout.time))
    }

    /// Empty if no column names the port.
    pub(super) fn port<'a>(&self, record: &'a Record) -> &'a str {
        self.layout.port().map_or("", |port| trim(record.get(port)))
    }

    /// Refuses a row whose cells may have shifted.
    pub(super) fn check(&self, record: &Record) -> Result<(), String> {
        for (column, cell) in record.cells.iter().enumerate() {
            // In a column that is ignored, a note may begin with a quotation.
            if cell.is_unclosed
                && (self.layout.reads(column) || cell.text.matches('"').count() % 2 == 1)
            {
                return Err("a quotation mark opens a cell here, and none closes it at its end; \
                    within a quoted cell, write each quotation mark twice"
                    .to_owned());
            }
        }
        if record.cells.len() > self.width
            && record.texts().skip(self.width).any(|text| !text.trim().is_empty())
        {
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

impl Miss {
    fn new(flaw: Flaw, record: &Record, intake: &Intake) -> Self {
        let is_name = |text: &&str| !text.is_empty() && !looks_like_time(text);
        let names = record.texts().filter(is_name).count();
        let is_all_names = names == record.texts().filter(|text| !text.is_empty()).count();
        let is_usual = |text: &str| {
            intake.ports.is_known(text) || ["port", "value"].contains(&&*text.to_lowercase())
        };
        let kind = match flaw {
            Flaw::Twice(_) | Flaw::Rivals(..) => Likeness::HasRivals,
            Flaw::Lacks("port" | "value") => Likeness::HasTime,
            _ if is_all_names && record.texts().any(is_usual) => Likeness::HasUsualName,
            _ if is_all_names && names > 1 => Likeness::HasOnlyNames,
            _ => Likeness::None,
        };
        Self { flaw, likeness: (kind, names) }
    }

    /// Whether the line is a header at fault, and no row.
    pub(super) fn is_faulty_header(&self) -> bool {
        self.likeness.0 == Likeness::HasRivals
    }

    pub(super) fn explain(&self, source: &str) -> String {
        self.flaw.of_header(source.trim())
    }
}
