//! Times that are a clock's reading, such as `08:30:15` or `8:30 PM`.

use devs_files::error::quote;

use super::{
    Read, Times,
    settings::{Origin, OriginKind, Unit},
    written::{DAY, SECOND, split_time_of_day},
};
use crate::inputs::notes::Notes;

impl Times<'_> {
    /// The reading with a decimal point, and with seconds unless it has a date or `AM` or `PM`.
    pub(super) fn full_clock(
        &self,
        text: &str,
        heading: Option<&str>,
        has_date: bool,
        notes: &mut Notes,
    ) -> Result<String, String> {
        let text = text.replacen(',', ".", 1);
        if has_date || text.matches(':').count() != 1 || text.contains(char::is_alphabetic) {
            return Ok(text);
        }
        let unit = heading.or(self.options.time_unit.as_ref().map(|unit| &*unit.name));
        match unit {
            Some("mm:ss" | "m:ss" | "min:s" | "min:sec") => {
                let (minutes, seconds) = text.split_once(':').unwrap_or_default();
                let minutes: u64 =
                    minutes.parse().map_err(|_| format!("{} is too large", quote(&text)))?;
                return Ok(format!("{}:{}:{seconds}", minutes / 60, minutes % 60));
            }
            Some("hh:mm" | "h:mm" | "h") => {}
            _ if text.contains('.') || unit.is_some_and(|unit| Unit::parse(unit).is_ok()) => {
                return Err(format!(
                    "{} could be hours and minutes, or minutes and seconds; write all three, or say which in \
                     the heading, as in `time (mm:ss)`",
                    quote(&text)
                ));
            }
            _ => notes.note_once(
                "clock",
                format_args!("times such as `{text}` are read as hours and minutes"),
            ),
        }
        Ok(text + ":00")
    }

    /// A reading without a date is the time since midnight, or since the start.
    pub(super) fn clock_reading(&mut self, text: &str, notes: &mut Notes) -> Read {
        if let Some(Origin(OriginKind::Date(wall, _))) = self.options.origin
            && wall.0.rem_euclid(DAY) != 0
        {
            return Err(format!(
                "{} has no date, so it could be a time of day or the time since the origin; for a time of \
                 day, give --origin without its date, as in `08:00`",
                quote(text)
            ));
        }
        let time_of_day = split_time_of_day(text, false)
            .filter(|(_, rest)| rest.is_empty())
            .map(|(time, _)| time);
        if self
            .previous_clock
            .zip(time_of_day)
            .is_some_and(|(previous, time)| previous - time > DAY / 4)
        {
            let warning = "the clock steps back by over 6 hours, and the rows are sorted as if of one day; \
                if the log passes midnight, add a column `date`, and if this is the afternoon, add `PM`";
            notes.warn_once("midnight", warning);
        }
        self.previous_clock = time_of_day;
        match time_of_day {
            Some(time) if text.contains(char::is_alphabetic) => {
                self.span(&format!("{}.{:018}s", time / SECOND, time % SECOND), notes)
            }
            _ => self.span(text, notes),
        }
    }
}
