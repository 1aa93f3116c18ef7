//! Places dates on the model's time line: in their zone, and after the origin.

use devs_files::error::quote;

use super::{
    written::{Attos, DAY, SECOND, WrittenZone},
    zone::{Found, Instant, Wall, Zone},
};
use crate::inputs::notes::Notes;

const HOUR: Attos = 3600 * SECOND;

pub(super) struct Timeline<'a> {
    zone: Option<&'a Zone>,
    /// Times count what the clocks read, and not the hours that passed. Every date is then placed
    /// as if its reading were UTC.
    is_local: bool,
    /// The origin that was asked for, and its offset if it has one.
    asked: Option<(Wall, Option<i32>)>,
    /// The earliest date so far, and the origin that goes with it.
    start: Option<(Instant, Instant)>,
    /// The origin has moved since a date was placed.
    pub(super) is_stale: bool,
    reading: Reading,
}

/// What holds for one reading of the file.
#[derive(Default)]
struct Reading {
    previous: Option<Instant>,
    latest: Option<Attos>,
    /// Whether the dates have offsets, where no zone is given.
    has_offsets: Option<bool>,
    /// The first time that the clocks read twice, and its line.
    repeated: Option<(usize, String)>,
}

impl<'a> Timeline<'a> {
    pub(super) fn new(
        zone: Option<&'a Zone>,
        is_local: bool,
        asked: Option<(Wall, Option<i32>)>,
    ) -> Self {
        Self { zone, is_local, asked, start: None, is_stale: false, reading: Reading::default() }
    }

    pub(super) fn start_again(&mut self) {
        (self.is_stale, self.reading) = (false, Reading::default());
    }

    pub(super) fn has_dates(&self) -> bool {
        self.start.is_some()
    }

    /// The time since the origin.
    pub(super) fn place(
        &mut self,
        wall: Wall,
        zone: WrittenZone,
        text: &str,
        notes: &mut Notes,
    ) -> Result<Attos, String> {
        let instant = match (zone, self.zone) {
            (WrittenZone::Offset(offset), _) if self.is_local => self.local(wall, Some(offset)),
            _ if self.is_local => self.local(wall, None),
            (WrittenZone::Offset(offset), Some(zone)) => zone.tell(wall.at(offset)),
            (WrittenZone::Offset(offset), None) => {
                self.without_zone(wall, Some(offset), text, notes)?
            }
            (WrittenZone::None, None) => self.without_zone(wall, None, text, notes)?,
            (WrittenZone::None, Some(zone)) => self.in_zone(zone, wall, None, text, notes)?,
            (WrittenZone::Abbreviation(name), Some(zone)) => {
                self.in_zone(zone, wall, Some(name), text, notes)?
            }
            (WrittenZone::Abbreviation(name), None) => {
                return Err(format!(
                    "{} in {} does not name one time zone; name it with --time-zone, as in `Europe/Paris`",
                    quote(name),
                    quote(text)
                ));
            }
        };
        let (earliest, origin) = match self.start {
            Some((earliest, origin)) if earliest.utc <= instant.utc => (earliest, origin),
            start => {
                let origin = self.origin_for(instant)?;
                self.is_stale |= start.is_some_and(|(_, earlier)| earlier.utc != origin.utc);
                *self.start.insert((instant, origin))
            }
        };
        let zone = self.zone.filter(|_| !self.is_local);
        let at_zero = zone.map_or(earliest, |zone| zone.tell(origin));
        let before = self.reading.previous.unwrap_or(at_zero);
        if before.offset != instant.offset {
            warn_of_clock_change(before, instant, notes);
        }
        self.reading.previous = Some(instant);
        self.reading.latest = self.reading.latest.max(Some(instant.utc));
        if instant.utc < origin.utc {
            let origin = self.show(origin);
            return Err(format!(
                "{} is before the origin, {origin}; give an earlier --origin, or remove the row",
                quote(text)
            ));
        }
        Ok(instant.utc - origin.utc)
    }

    /// What the zone's clocks read then, or without a zone what is written.
    fn local(&self, wall: Wall, offset: Option<i32>) -> Instant {
        let told = self.zone.zip(offset).map(|(zone, offset)| zone.tell(wall.at(offset)));
        told.map_or(wall, Instant::wall).at(0)
    }

    fn without_zone(
        &mut self,
        wall: Wall,
        offset: Option<i32>,
        text: &str,
        notes: &mut Notes,
    ) -> Result<Instant, String> {
        let origin_has_offset = matches!(self.asked, Some((_, Some(_))));
        let has_offsets =
            *self.reading.has_offsets.get_or_insert(origin_has_offset || offset.is_some());
        if has_offsets != offset.is_some() {
            let this =
                if has_offsets { "has no offset from UTC" } else { "has an offset from UTC" };
            let others = if origin_has_offset { "the origin" } else { "the dates above it" };
            return Err(format!(
                "{} {this}, unlike {others}; name the zone of dates without one, with --time-zone",
                quote(text)
            ));
        }
        let step_back = self.reading.previous.map_or(0, |previous| previous.utc - wall.0);
        if !has_offsets && (1..HOUR).contains(&step_back) && may_end_summer_time(wall) {
            let warning = "the time steps back here, as when summer time ends; if it did, give \
                --time-zone to count the hours that passed, or --local-time to go by the clocks";
            notes.warn_once("summer time", warning);
        }
        Ok(wall.at(offset.unwrap_or(0)))
    }

    fn in_zone(
        &mut self,
        zone: &Zone,
        wall: Wall,
        abbreviation: Option<&str>,
        text: &str,
        notes: &Notes,
    ) -> Result<Instant, String> {
        match zone.find(wall, abbreviation) {
            Some(Found::Once(instant)) => Ok(instant),
            Some(Found::Twice(first, second)) => {
                self.reading.repeated.get_or_insert_with(|| (notes.line, text.to_owned()));
                let is_past =
                    self.reading.previous.is_some_and(|previous| previous.utc > first.utc);
                Ok(if is_past { second } else { first })
            }
            Some(Found::Never(_)) => Err(format!(
                "the clocks of {} went forward past {}; is that the log's zone?",
                zone.name,
                quote(text)
            )),
            None => Err(format!(
                "{} is not a time that the clocks of {} have shown",
                quote(text),
                zone.name
            )),
        }
    }

    fn origin_for(&self, earliest: Instant) -> Result<Instant, String> {
        let midnight = Wall(earliest.wall().0.div_euclid(DAY) * DAY);
        let (wall, offset) = self.asked.unwrap_or((midnight, None));
        if self.is_local {
            return Ok(self.local(wall, offset));
        }
        let Some(zone) = self.zone.filter(|_| offset.is_none()) else {
            return Ok(wall.at(offset.unwrap_or(earliest.offset)));
        };
        match zone.find(wall, None) {
            Some(Found::Once(origin)) => Ok(origin),
            Some(Found::Twice(origin, _) | Found::Never(origin)) if self.asked.is_none() => {
                Ok(origin)
            }
            _ => Err(format!(
                "the clocks of {} changed at the origin, {}; give --origin with its offset from UTC",
                zone.name,
                wall.show()
            )),
        }
    }

    fn show(&self, instant: Instant) -> String {
        let is_zoned =
            !self.is_local && self.zone.is_some() || self.reading.has_offsets == Some(true);
        instant.wall().show() + &if is_zoned { instant.show_offset() } else { String::new() }
    }

    /// Says what was assumed. In a file that is out of order, refuses a time that came twice.
    pub(super) fn finish(
        &self,
        is_in_order: bool,
        notes: &mut Notes,
    ) -> Result<(), (usize, String)> {
        if let Some((line, text)) = &self.reading.repeated {
            let twice = format!("{} came twice, as the clocks went back", quote(text));
            if !is_in_order {
                let advice = "sort the rows as they happened, or write their offsets from UTC";
                return Err((
                    *line,
                    format!(
                        "{twice}, and the order of the rows cannot tell which is meant; {advice}"
                    ),
                ));
            }
            notes.line = *line;
            let rule = "such times are read as the first, until the log steps back";
            notes.warn_once("repeated", format!("{twice}; {rule}"));
        }
        let Some((_, origin)) = self.start else { return Ok(()) };
        let shown = self.show(origin);
        match (self.asked, self.reading.has_offsets) {
            (None, _) => notes.conclude(format!("time zero is {shown}, midnight before the first row; --origin sets another")),
            (Some((_, None)), Some(true)) => notes.conclude(format!(
                "time zero is {shown}, with the offset from UTC of the first row; give --origin another, or name a --time-zone"
            )),
            _ => {}
        }
        let is_long = self.reading.latest.is_some_and(|latest| latest - origin.utc > 28 * DAY);
        if is_long && self.reading.has_offsets == Some(false) {
            notes.conclude(
                "every day is read as 24 hours, as --local-time asks; if the clocks changed for \
                 summer time, --time-zone counts the hours that passed",
            );
        }
        Ok(())
    }
}

fn warn_of_clock_change(before: Instant, after: Instant, notes: &mut Notes) {
    let warning = format_args!(
        "the clocks have changed from {} to {}, and the model's have not, so whatever it does at a \
         fixed time of day, such as a change of shift, is out of step with the log from here on; \
         --local-time keeps the two in step",
        before.show_offset(),
        after.show_offset()
    );
    notes.warn_once("clock change", warning);
}

/// Most places put their clocks back in the small hours of a Sunday, in their autumn.
fn may_end_summer_time(wall: Wall) -> bool {
    let at = wall.fields();
    at.week_day() == 0 && (1..=3).contains(&at.hour()) && matches!(at.month(), 4 | 10 | 11)
}
