//! Finds inputs where none is read: in a title, or within a quoted cell.

use devs_files::Record;

use super::{
    errors::{begins_with_error, is_spreadsheet_error},
    header::{self, Header},
};
use crate::inputs::{intake::Intake, times};

/// Whether a line could be a row under this header, or under one like it.
pub(super) fn looks_like_input(source: &str, header: &Header, intake: &Intake) -> bool {
    let (ports, clock) = (intake.ports, intake.times.clock);
    let is_time = |text: &str| {
        let text = text.replacen(',', ".", 1);
        text.parse::<f64>().is_ok()
            || clock.parse_exact(&text).is_ok()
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
        let is_dated = times::is_date(time);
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
