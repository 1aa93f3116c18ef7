//! The times of a file's rows: spans, clock readings, dates, and numbers that count from an epoch.

mod order;
mod settings;
mod timeline;
mod written;
mod zone;

use devs_files::error::{printable, quote};

use self::{
    order::Orders,
    settings::{OriginKind, Since, attos},
    timeline::Timeline,
    written::{Attos, DAY, SECOND, Written, WrittenZone, is_clock, split_time_of_day},
    zone::Wall,
};
pub(crate) use self::{
    settings::{Origin, Unit},
    written::DateOrder,
    zone::Zone,
};
use super::{Options, notes::Notes};
use crate::model::clock::{Clock, Exact, NEVER};

/// Unix times from 2001 to 2096, in seconds.
const UNIX_TIMES: std::ops::Range<f64> = 1e9..4e9;

/// A spreadsheet's dates from 2000 to 2099.
const EXCEL_DAYS: std::ops::Range<f64> = 36_526.0..73_051.0;

/// What a row says of its time.
#[derive(Clone, Copy)]
pub(super) struct TimeCells<'a> {
    pub(super) time: &'a str,
    /// From a column of its own.
    pub(super) date: Option<&'a str>,
    /// From the column's heading. It may be a remark, such as `utc` or `hh:mm`.
    pub(super) unit: Option<&'a str>,
}

/// Reads times, and keeps what the rows have shown from one reading of the file to the next.
pub(super) struct Times<'a> {
    pub(super) clock: Clock,
    options: &'a Options<'a>,
    orders: Orders,
    timeline: Timeline<'a>,
    /// A date was passed over, since its order is not yet known.
    has_skipped: bool,
    /// The latest heading's unit, and the unit that follows from it and the flag.
    unit: Option<(Option<String>, Option<Unit>)>,
    /// The first line with a date, and the first without.
    first_dated: Option<usize>,
    first_undated: Option<usize>,
    previous_clock: Option<Attos>,
}

type Read = Result<Option<Exact>, String>;

impl<'a> Times<'a> {
    pub(super) fn new(clock: Clock, options: &'a Options<'a>) -> Self {
        let origin = match options.origin {
            Some(Origin(OriginKind::Date(wall, offset))) => Some((wall, offset)),
            _ => None,
        };
        let (orders, timeline) =
            (Orders::new(options.date_order), Timeline::new(options.time_zone.as_ref(), origin));
        let (has_skipped, unit, first_dated, first_undated, previous_clock) = Default::default();
        Self {
            clock,
            options,
            orders,
            timeline,
            has_skipped,
            unit,
            first_dated,
            first_undated,
            previous_clock,
        }
    }

    /// At the end of the file, whether what it has shown changes rows that were read before.
    pub(super) fn start_again(&mut self) -> bool {
        let is_needed = std::mem::take(&mut self.has_skipped) || self.timeline.is_stale;
        if is_needed {
            (self.orders.is_final, self.previous_clock) = (true, None);
            self.timeline.start_again();
        }
        is_needed
    }

    /// `None` if the time cannot be known until the file is read again.
    pub(super) fn read(&mut self, cells: TimeCells, notes: &mut Notes) -> Read {
        let TimeCells { time, date, unit } = cells;
        if time.is_empty() {
            return Err("the time is missing".to_owned());
        }
        if Written::begins(time) {
            return self.date(time, unit, notes);
        }
        if is_clock(time) {
            let full = self.full_clock(time, unit, date.is_some(), notes)?;
            return match date {
                Some(date) => self.date(&join(date, &full)?, unit, notes),
                None => self.clock_reading(&full, notes),
            };
        }
        if date.is_some_and(|date| !date.is_empty()) {
            notes.note_once(
                "dates",
                "the column of dates is not read, since this time is no time of day",
            );
        }
        match time.parse::<f64>() {
            Ok(number) if number.is_finite() => self.number(time, number, unit, notes),
            _ => self.span(time, notes),
        }
    }

    /// Says what was assumed. An error has its line.
    pub(super) fn finish(
        &self,
        is_in_order: bool,
        notes: &mut Notes,
    ) -> Result<(), (usize, String)> {
        if let (Some(dated), Some(undated), None) =
            (self.first_dated, self.first_undated, self.options.origin)
        {
            let why = format!(
                "this time has no date, unlike that on line {dated}; give it one, or say with --origin when it counts from"
            );
            return Err((undated, why));
        }
        self.orders.note().into_iter().for_each(|note| notes.conclude(note));
        let is_for_dates = matches!(self.options.origin, Some(Origin(OriginKind::Date(..))));
        if is_for_dates && !self.timeline.has_dates() {
            notes.conclude("no row has a date, so --origin changes nothing");
        }
        self.timeline.finish(is_in_order, notes)
    }

    /// A time since the start, such as `2.5s`.
    fn span(&mut self, text: &str, notes: &Notes) -> Read {
        self.first_undated.get_or_insert(notes.line);
        let exact = self.clock.parse_exact(text)?;
        match self.options.origin {
            _ if exact.ticks == NEVER => Err("an input needs a finite time".to_owned()),
            Some(Origin(OriginKind::Time(origin))) => match attos(text)? - origin {
                ..0 => Err(format!(
                    "{} is before the origin; give an earlier --origin, or remove the row",
                    quote(text)
                )),
                since => self.exact(since, text),
            },
            _ => Ok(Some(exact)),
        }
    }

    fn number(
        &mut self,
        text: &str,
        number: f64,
        heading: Option<&str>,
        notes: &mut Notes,
    ) -> Read {
        let Some(Unit { name, since }) = self.unit_under(heading)? else {
            return if number == 0.0 {
                self.span(text, notes)
            } else {
                Err(lacks_unit(text, number, heading))
            };
        };
        let (span, mut since) = (format!("{text} {name}"), *since);
        let is_unix = number >= UNIX_TIMES.start
            && attos(&span).is_ok_and(|span| UNIX_TIMES.contains(&((span / SECOND) as f64)));
        if since == Since::Start && is_unix {
            match self.options.origin {
                Some(Origin(OriginKind::Date(..))) => since = Since::Unix,
                Some(_) => {}
                None => notes.warn_once(
                    "unix",
                    "this time is read as decades after the start; if it is Unix time, give an --origin, \
                     or a --time-unit such as unix or unix-ms",
                ),
            }
        }
        if since == Since::Start {
            return self.span(&span, notes);
        }
        let count = attos(&span).map_err(|why| printable(&why))?;
        if count > 2_932_000 * DAY {
            return Err(format!(
                "{} is past the year 9999; is its unit right? See --time-unit",
                quote(&span)
            ));
        }
        if since == Since::Unix {
            return self.place(Wall(count), WrittenZone::Offset(0), text, notes);
        }
        // A spreadsheet keeps milliseconds, in a float of days since the end of 1899.
        const MILLISECOND: Attos = SECOND / 1000;
        let wall = Wall((count + MILLISECOND / 2) / MILLISECOND * MILLISECOND - 25_569 * DAY);
        self.place(wall, zone_under(heading), text, notes)
    }

    /// The heading and the flag must agree.
    fn unit_under(&mut self, heading: Option<&str>) -> Result<Option<&Unit>, String> {
        if self.unit.as_ref().is_none_or(|(known, _)| known.as_deref() != heading) {
            let own = heading.and_then(|unit| Unit::parse(unit).ok());
            let unit = match (own, self.options.time_unit.clone()) {
                (Some(own), Some(asked)) if !own.is_as_long_as(&asked) => {
                    return Err(format!(
                        "the heading counts in `{}`, but --time-unit in `{}`",
                        own.name, asked.name
                    ));
                }
                (Some(own), Some(Unit { since: Since::Start, .. })) => Some(own),
                (own, asked) => asked.or(own),
            };
            self.unit = Some((heading.map(str::to_owned), unit));
        }
        Ok(self.unit.as_ref().and_then(|(_, unit)| unit.as_ref()))
    }

    /// The reading with a decimal point, and with seconds unless it has a date or `AM` or `PM`.
    fn full_clock(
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
    fn clock_reading(&mut self, text: &str, notes: &mut Notes) -> Read {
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
            .is_some_and(|(previous, time)| previous - time > DAY / 2)
        {
            let warning = "the clock steps back by more than 12 hours, and the rows are sorted as if of one \
                day; if the log passes midnight, add a column `date`, or count on as in `24:10:00`";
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

    fn date(&mut self, text: &str, heading: Option<&str>, notes: &mut Notes) -> Read {
        let written = Written::parse(text).ok_or_else(|| not_a_date(text))?;
        let Some(date) = self.orders.read(&written, text, notes.line)? else {
            self.has_skipped = true;
            return Ok(None);
        };
        let wall = Wall::new(date, written.time_of_day);
        let wall = wall.ok_or_else(|| format!("{} is no date of the calendar", quote(text)))?;
        let zone =
            if written.zone == WrittenZone::None { zone_under(heading) } else { written.zone };
        self.place(wall, zone, text, notes)
    }

    fn place(&mut self, wall: Wall, zone: WrittenZone, text: &str, notes: &mut Notes) -> Read {
        if let Some(Origin(OriginKind::Time(_))) = self.options.origin {
            return Err(format!(
                "{} has a date, so --origin needs one too, as in `2026-03-01 08:00`",
                quote(text)
            ));
        }
        self.first_dated.get_or_insert(notes.line);
        let since = self.timeline.place(wall, zone, text, notes)?;
        self.exact(since, text)
    }

    fn exact(&self, since: Attos, text: &str) -> Read {
        let seconds = match since % SECOND {
            0 => format!("{}s", since / SECOND),
            fraction => format!("{}.{fraction:018}s", since / SECOND),
        };
        let exact = self.clock.parse_exact(&seconds);
        exact
            .map(Some)
            .map_err(|why| format!("{} is too long after the origin: {why}", quote(text)))
    }
}

/// Whether the text is a whole date, with or without a time of day.
pub(super) fn is_date(text: &str) -> bool {
    Written::begins(text) && Written::parse(text).is_some()
}

/// A spreadsheet may give each date the time 00:00:00.
fn join(date: &str, time: &str) -> Result<String, String> {
    if date.is_empty() {
        return Err("the date is missing".to_owned());
    }
    let day = Written::day_of(date).ok_or_else(|| not_a_date(date))?;
    Ok(format!("{day} {time}"))
}

/// The zone in a heading such as `Time (UTC)` or `Time (CET)`.
fn zone_under(heading: Option<&str>) -> WrittenZone<'_> {
    let is_abbreviation = |name: &str| matches!(name.len(), 3 | 4) && name.ends_with('t');
    match heading.and_then(WrittenZone::parse) {
        Some(WrittenZone::Abbreviation(name)) if !is_abbreviation(name) => WrittenZone::None,
        zone => zone.unwrap_or(WrittenZone::None),
    }
}

fn not_a_date(text: &str) -> String {
    format!(
        "{} is not a date such as `2026-03-01 08:30:15`, with its year and a time of day that exists",
        quote(text)
    )
}

fn lacks_unit(text: &str, number: f64, heading: Option<&str>) -> String {
    let mut epochs =
        [(1.0, "unix"), (1e3, "unix-ms"), (1e6, "unix-us"), (1e9, "unix-ns")].into_iter();
    let advice = match epochs.find(|(per_second, _)| UNIX_TIMES.contains(&(number / per_second))) {
        Some((_, unit)) => format!("it looks like Unix time, which `--time-unit {unit}` reads"),
        None if EXCEL_DAYS.contains(&number) => {
            "name it with --time-unit, as `s`, say, or as `excel` if this is a spreadsheet's date".to_owned()
        }
        None => "write one such as `ms`, `s`, `min` or `h` after it, in the heading as in `time (s)`, or with --time-unit".to_owned(),
    };
    let remark = heading.map(|unit| format!(", and the heading's {} is none", quote(unit)));
    format!("{} needs a unit{}; {advice}", quote(text), remark.unwrap_or_default())
}
