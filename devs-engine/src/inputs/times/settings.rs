//! The unit of a file's numbers, and its origin.

use devs_core::time::{Attos as AttoBase, TimeIn};
use devs_files::error::quote;

use super::{
    order::Orders,
    written::{Attos, DateOrder, Written, WrittenZone, is_clock, split_time_of_day},
    zone::Wall,
};

/// What a bare number counts.
#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    /// As a time spells it.
    pub(super) name: String,
    pub(super) since: Since,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Since {
    /// The start of the run.
    Start,
    /// 1970, in UTC.
    Unix,
    /// The day from which spreadsheets count, in local time.
    Excel,
}

/// What the file calls time zero.
#[derive(Clone, Copy, Debug)]
pub struct Origin(pub(super) OriginKind);

#[derive(Clone, Copy, Debug)]
pub(super) enum OriginKind {
    /// With its offset from UTC, if it has one.
    Date(Wall, Option<i32>),
    /// For a file without dates.
    Time(Attos),
}

impl Unit {
    pub fn parse(text: &str) -> Result<Self, String> {
        let lower = text.to_lowercase();
        let (since, name) = match lower.strip_prefix("unix").or(lower.strip_prefix("epoch")) {
            Some("" | " time") => (Since::Unix, "s"),
            Some(unit) => (Since::Unix, unit.trim_start_matches(['-', '_', ' '])),
            None if lower == "excel" => (Since::Excel, "d"),
            None => (Since::Start, &*lower),
        };
        let is_word =
            !name.contains(|letter: char| letter.is_ascii_digit()) || name.starts_with("e-");
        if is_word && attos(&format!("0 {name}")).is_ok() && !name.is_empty() {
            return Ok(Self { name: name.to_owned(), since });
        }
        Err(format!(
            "{} is no unit of time; write one such as ms, s, min, h or d, or one of unix, unix-ms, \
             unix-us, unix-ns and excel",
            quote(text)
        ))
    }

    pub(super) fn is_as_long_as(&self, other: &Self) -> bool {
        let length = |unit: &Self| attos(&format!("1 {}", unit.name));
        length(self) == length(other)
    }
}

impl Origin {
    pub fn parse(text: &str, order: Option<DateOrder>) -> Result<Self, String> {
        let unknown = || {
            format!(
                "{} is not a date such as `2026-03-01 08:00`, nor a time such as `08:00`",
                quote(text)
            )
        };
        if !Written::begins(text) {
            let time_of_day = split_time_of_day(text, false)
                .filter(|(_, rest)| is_clock(text) && rest.is_empty());
            let time = time_of_day.map(|(time, _)| time).or_else(|| attos(text).ok());
            return time.map(|time| Self(OriginKind::Time(time))).ok_or_else(unknown);
        }
        let written = Written::parse(text).ok_or_else(unknown)?;
        let mut orders = Orders::new(order);
        orders.is_final = true;
        let wall =
            orders.read(&written, text, 0)?.and_then(|date| Wall::new(date, written.time_of_day));
        let wall = wall.ok_or_else(|| format!("{} is no date of the calendar", quote(text)))?;
        match written.zone {
            WrittenZone::None => Ok(Self(OriginKind::Date(wall, None))),
            WrittenZone::Offset(offset) => Ok(Self(OriginKind::Date(wall, Some(offset)))),
            WrittenZone::Abbreviation(name) => Err(format!(
                "{} does not name one time zone; write an offset such as `+01:00`",
                quote(name)
            )),
        }
    }
}

/// A finite time, cut to the attosecond.
pub(super) fn attos(text: &str) -> Result<Attos, String> {
    let (time, _) = TimeIn::<AttoBase>::parse_with_fraction(text).map_err(|why| why.to_string())?;
    time.ticks().try_into().map_err(|_| format!("{} is too large", quote(text)))
}
