//! Times that are bare numbers, which count from the start or from an epoch.

use devs_files::error::{printable, quote};

use super::{
    Read, Times,
    settings::{Origin, OriginKind, Since, Unit, attos},
    written::{Attos, DAY, SECOND, WrittenZone},
    zone::Wall,
};
use crate::inputs::notes::Notes;

/// Unix times from 2001 to 2096, in seconds.
const UNIX_TIMES: std::ops::Range<f64> = 1e9..4e9;

/// A spreadsheet's dates from 2000 to 2099.
const EXCEL_DAYS: std::ops::Range<f64> = 36_526.0..73_051.0;

/// From 1970 to the year 9999.
const LATEST: Attos = 2_932_000 * DAY;

impl Times<'_> {
    pub(super) fn number(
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
        if count > LATEST {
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
        self.place(wall, WrittenZone::under(heading), text, notes)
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
