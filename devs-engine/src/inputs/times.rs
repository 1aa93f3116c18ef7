//! The times of a file's rows: spans, clock readings, dates, and numbers that count from an epoch.

mod clocks;
mod numbers;
mod order;
mod settings;
mod timeline;
mod written;
mod zone;

use devs_files::error::quote;

use self::{
    order::Orders,
    settings::{OriginKind, attos},
    timeline::Timeline,
    written::{Attos, SECOND, Written, WrittenZone, is_clock},
    zone::Wall,
};
pub use self::{
    settings::{Origin, Unit},
    written::DateOrder,
    zone::Zone,
};
use super::{Options, notes::Notes};
use crate::model::clock::{Clock, Exact, NEVER};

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
        let orders = Orders::new(options.date_order);
        let timeline = Timeline::new(options.time_zone.as_ref(), options.local_time, origin);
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

    fn date(&mut self, text: &str, heading: Option<&str>, notes: &mut Notes) -> Read {
        let written = Written::parse(text).ok_or_else(|| not_a_date(text))?;
        let Some(date) = self.orders.read(&written, text, notes.line)? else {
            self.has_skipped = true;
            return Ok(None);
        };
        let wall = Wall::new(date, written.time_of_day);
        let wall = wall.ok_or_else(|| format!("{} is no date of the calendar", quote(text)))?;
        let zone = if written.zone == WrittenZone::None {
            WrittenZone::under(heading)
        } else {
            written.zone
        };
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

/// Whether a cell is meant as a time, right or wrong, and not as a heading.
pub(super) fn looks_like_time(cell: &str) -> bool {
    cell.trim_start_matches(['+', '-', '.']).starts_with(|letter: char| letter.is_ascii_digit())
        || is_date(cell)
}

/// Whether the text is a whole date, with or without a time of day.
pub(super) fn is_date(text: &str) -> bool {
    Written::begins(text) && Written::parse(text).is_some()
}

/// Whether another cell of the row looks like a part that its time lacks: a date, a clock reading,
/// `PM` or an offset.
pub(super) fn may_complete(time: &str, has_date_column: bool, cell: &str) -> bool {
    let is_half = ["am", "pm"].iter().any(|half| half.eq_ignore_ascii_case(cell));
    let is_offset =
        cell.contains(':') && matches!(WrittenZone::parse(cell), Some(WrittenZone::Offset(_)));
    match Written::parse(time).filter(|_| Written::begins(time)) {
        Some(written) => {
            is_half
                || is_offset && written.zone == WrittenZone::None
                || !time.contains(':') && is_clock(cell)
        }
        None => is_clock(time) && (is_half || is_offset || !has_date_column && is_date(cell)),
    }
}

/// A spreadsheet may give each date the time 00:00:00.
fn join(date: &str, time: &str) -> Result<String, String> {
    if date.is_empty() {
        return Err("the date is missing".to_owned());
    }
    let day = Written::day_of(date).ok_or_else(|| {
        format!("in the column of dates, {} is no date such as `2026-03-01`", quote(date))
    })?;
    Ok(format!("{day} {time}"))
}

fn not_a_date(text: &str) -> String {
    format!(
        "{} is not a date such as `2026-03-01 08:30:15`, with its year and a time of day that exists",
        quote(text)
    )
}
