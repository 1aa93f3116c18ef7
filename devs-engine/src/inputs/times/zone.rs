//! The calendar and time zones, from the `tz-rs` crate and the system's database.

use devs_files::error::quote;
use tz::{DateTime, TimeZone, UtcDateTime, datetime::FoundDateTimeKind};

use super::written::{Attos, Date, SECOND, WrittenZone};

/// What a wall clock reads, as the time since it read 1970-01-01 00:00.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Wall(pub(super) Attos);

/// An instant, with the clock that told it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Instant {
    /// Since 1970 began in UTC.
    pub(super) utc: Attos,
    /// Seconds ahead of UTC.
    pub(super) offset: i32,
}

/// A time zone, with its rules for daylight saving.
#[derive(Debug)]
pub struct Zone {
    pub(super) name: String,
    rules: TimeZone,
}

/// When the clocks of a zone read a time.
pub(super) enum Found {
    Once(Instant),
    /// They went back.
    Twice(Instant, Instant),
    /// They went forward past it, at this instant.
    Never(Instant),
}

impl Wall {
    /// `None` if the calendar has no such day.
    pub(super) fn new((year, month, day): Date, time_of_day: Attos) -> Option<Self> {
        let midnight = UtcDateTime::new(year, month, day, 0, 0, 0, 0).ok()?;
        Some(Self(Attos::from(midnight.unix_time()) * SECOND + time_of_day))
    }

    pub(super) fn at(self, offset: i32) -> Instant {
        Instant { utc: self.0 - Attos::from(offset) * SECOND, offset }
    }

    pub(super) fn fields(self) -> UtcDateTime {
        let seconds = self.0.div_euclid(SECOND) as i64;
        UtcDateTime::from_timespec(seconds, 0).expect("a year has four digits")
    }

    /// To the minute.
    pub(super) fn show(self) -> String {
        let at = self.fields();
        let (year, month, day) = (at.year(), at.month(), at.month_day());
        format!("{year:04}-{month:02}-{day:02} {:02}:{:02}", at.hour(), at.minute())
    }
}

impl Instant {
    pub(super) fn wall(self) -> Wall {
        Wall(self.utc + Attos::from(self.offset) * SECOND)
    }

    pub(super) fn show_offset(self) -> String {
        let (sign, minutes) = (if self.offset < 0 { '-' } else { '+' }, self.offset.abs() / 60);
        format!("{sign}{:02}:{:02}", minutes / 60, minutes % 60)
    }
}

impl Zone {
    /// Reads `Europe/Paris`, `UTC` or `+01:00`.
    pub fn parse(name: &str) -> Result<Self, String> {
        let is_name = name.starts_with(char::is_alphabetic) && !name.contains(['.', '\\', ':']);
        let rules = match WrittenZone::parse(name) {
            Some(WrittenZone::Offset(offset)) => TimeZone::fixed(offset).ok(),
            // The colon rules out a POSIX rule, in which `CET+1` would lie west of Greenwich. With
            // `localtime`, the run would depend on the machine.
            _ if is_name && name != "localtime" => {
                TimeZone::from_posix_tz(&format!(":{name}")).ok()
            }
            _ => None,
        };
        rules.map(|rules| Self { name: name.to_owned(), rules }).ok_or_else(|| {
            format!(
                "this machine's database of time zones has no {}; write a name such as `Europe/Paris` \
                 or `America/New_York`, with its capitals, or an offset such as `+01:00`",
                quote(name)
            )
        })
    }

    /// The same instant, on this zone's clocks.
    pub(super) fn tell(&self, instant: Instant) -> Instant {
        let kind = self.rules.find_local_time_type(instant.utc.div_euclid(SECOND) as i64);
        Instant { offset: kind.map_or(instant.offset, |kind| kind.ut_offset()), ..instant }
    }

    /// `None` if the zone's clocks have no such `abbreviation` then.
    pub(super) fn find(&self, wall: Wall, abbreviation: Option<&str>) -> Option<Found> {
        let at = wall.fields();
        let (year, month, day, rules) =
            (at.year(), at.month(), at.month_day(), self.rules.as_ref());
        let found = DateTime::find(year, month, day, at.hour(), at.minute(), at.second(), 0, rules);
        let mut instants = Vec::new();
        for found in found.ok()?.into_inner() {
            match found {
                FoundDateTimeKind::Normal(time) => {
                    let kind = time.local_time_type();
                    if abbreviation
                        .is_none_or(|name| name.eq_ignore_ascii_case(kind.time_zone_designation()))
                    {
                        instants.push(wall.at(kind.ut_offset()));
                    }
                }
                FoundDateTimeKind::Skipped { after_transition: time, .. } => {
                    let utc = Attos::from(time.unix_time()) * SECOND;
                    return Some(Found::Never(Instant {
                        utc,
                        offset: time.local_time_type().ut_offset(),
                    }));
                }
            }
        }
        match instants[..] {
            [] => None,
            [only] => Some(Found::Once(only)),
            [first, .., last] => Some(Found::Twice(first, last)),
        }
    }
}
