//! The text of a date and a time of day, split into numbers. Nothing here knows the calendar.

use devs_files::error::quote;

/// A span or an instant, in attoseconds.
pub(super) type Attos = i128;
pub(super) const SECOND: Attos = 10_i128.pow(18);
pub(super) const DAY: Attos = 86_400 * SECOND;

const MONTHS: &str =
    "january february march april may june july august september october november december";
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";

/// Which of the numbers in `01/02/03` comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    Day,
    Month,
    Year,
}

/// A year, a month and a day, which need not exist.
pub(super) type Date = (i32, u8, u8);

#[derive(Debug)]
pub(super) struct Written<'a> {
    fields: [&'a str; 3],
    /// Since midnight.
    pub(super) time_of_day: Attos,
    pub(super) zone: WrittenZone<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum WrittenZone<'a> {
    None,
    /// Seconds ahead of UTC.
    Offset(i32),
    /// Such as `CET`. Several zones share some.
    Abbreviation(&'a str),
}

impl DateOrder {
    pub(super) const ALL: [Self; 3] = [Self::Day, Self::Month, Self::Year];

    pub fn parse(text: &str) -> Result<Self, String> {
        match &*text.to_lowercase().replace(['-', '_', ' '], "") {
            "dayfirst" | "day" | "dmy" => Ok(Self::Day),
            "monthfirst" | "month" | "mdy" => Ok(Self::Month),
            "yearfirst" | "year" | "ymd" => Ok(Self::Year),
            _ => Err(format!("{} is not day-first, month-first or year-first", quote(text))),
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Day => "day-first",
            Self::Month => "month-first",
            Self::Year => "year-first",
        }
    }
}

impl<'a> Written<'a> {
    /// Whether the text is meant as a date, and not as a span such as `2.5s` or `1e-3s`.
    pub(super) fn begins(text: &str) -> bool {
        let (first, rest) = split_digits(text);
        match rest.as_bytes() {
            _ if first.is_empty() => {
                is_name_in(MONTHS, split_letters(text).0)
                    || is_name_in(WEEKDAYS, split_letters(text).0)
            }
            [b'-' | b'/', ..] => true,
            [b'T' | b' ', b'0'..=b'9', ..] if first.len() == 8 => true,
            [b'.', ..] if split_digits(rest[1..].trim_start()).1.starts_with('.') => true,
            [b'.' | b' ', ..] => is_name_in(MONTHS, split_letters(rest[1..].trim_start()).0),
            _ => false,
        }
    }

    pub(super) fn parse(text: &'a str) -> Option<Self> {
        let (fields, rest) = split_date(text)?;
        // Apache writes `01/Mar/2026:08:30:15`. In syslog's `Mar 1 08:30:15`, the year is missing.
        let rest = rest.strip_prefix(':').filter(|_| fields[2].len() == 4).unwrap_or(rest);
        let rest = rest.trim_start_matches([' ', '\u{a0}', ',', 'T', 't', '_']);
        if rest.is_empty() {
            return Some(Self { fields, time_of_day: 0, zone: WrittenZone::None });
        }
        let is_compact =
            text.as_bytes().get(..8).is_some_and(|date| date.iter().all(u8::is_ascii_digit));
        let (time_of_day, rest) = split_time_of_day(rest, is_compact)?;
        Some(Self { fields, time_of_day, zone: WrittenZone::parse(rest)? })
    }

    /// The text of a date without its time of day.
    pub(super) fn day_of(text: &str) -> Option<&str> {
        Written::parse(text)?;
        split_date(text).map(|(_, rest)| &text[..text.len() - rest.len()])
    }

    /// The date, if a month's name or a leading year of four digits leaves no doubt.
    pub(super) fn plain_date(&self, asked: Option<DateOrder>) -> Option<Option<Date>> {
        let [first, second, last] = self.fields;
        let is_name = |field: &str| field.starts_with(char::is_alphabetic);
        let order = match () {
            () if is_name(first) => DateOrder::Month,
            () if first.len() == 4 => DateOrder::Year,
            () if !is_name(second) => return None,
            () if last.len() == 2 && asked == Some(DateOrder::Year) => DateOrder::Year,
            () => DateOrder::Day,
        };
        Some(self.date(order))
    }

    /// The date in this order, unless a number is too large for its place.
    pub(super) fn date(&self, order: DateOrder) -> Option<Date> {
        let [year, month, day] = match (order, self.fields) {
            (DateOrder::Day, [day, month, year])
            | (DateOrder::Month, [month, day, year])
            | (DateOrder::Year, [year, month, day]) => [year, month, day],
        };
        let year = match (year.len(), year.parse().ok()?) {
            (4, year) => year,
            // As in POSIX.
            (2, year @ 69..) => 1900 + year,
            (2, year) => 2000 + year,
            _ => return None,
        };
        let month = month.parse().ok().or_else(|| Some(position_in(MONTHS, month)? as u8 + 1))?;
        let day = day.parse().ok()?;
        ((1..=12).contains(&month) && (1..=31).contains(&day)).then_some((year, month, day))
    }
}

impl<'a> WrittenZone<'a> {
    /// The zone in a heading such as `Time (UTC)` or `Time (CET)`.
    pub(super) fn under(heading: Option<&'a str>) -> Self {
        let is_abbreviation = |name: &str| matches!(name.len(), 3 | 4) && name.ends_with('t');
        match heading.and_then(Self::parse) {
            Some(Self::Abbreviation(name)) if !is_abbreviation(name) => Self::None,
            zone => zone.unwrap_or(Self::None),
        }
    }

    /// Reads `Z`, `UTC`, `+01:00`, `GMT-5`, `+0100 CET`, `+01:00[Europe/Paris]` or `CET`.
    pub(super) fn parse(text: &'a str) -> Option<Self> {
        let (name, rest) = split_letters(text.trim());
        let is_utc = ["Z", "UTC", "GMT"].iter().any(|utc| utc.eq_ignore_ascii_case(name));
        let Some(unsigned) = rest.trim_start().strip_prefix(['+', '-']) else {
            let zone = if is_utc { Self::Offset(0) } else { Self::Abbreviation(name) };
            return rest.is_empty().then_some(if name.is_empty() { Self::None } else { zone });
        };
        let (digits, after) = split_digits(unsigned);
        let (hours, (minutes, after)) = match after.strip_prefix(':') {
            Some(minutes) => (digits, split_digits(minutes)),
            None if digits.len() == 4 => (&digits[..2], (&digits[2..], after)),
            None => (digits, ("00", after)),
        };
        let seconds = below(15, hours)? * 3600 + below(60, minutes)? * 60;
        let after = after.trim_start();
        let is_remark = after.starts_with(['[', '(']) || after.chars().all(char::is_uppercase);
        let sign = if rest.trim_start().starts_with('-') { -1 } else { 1 };
        (is_remark && (is_utc || name.is_empty())).then_some(Self::Offset(sign * seconds))
    }
}

/// Whether the text is meant as a clock's reading: `08:30`, `100:00:00` or `8 pm`.
pub(super) fn is_clock(text: &str) -> bool {
    let (hours, rest) = split_digits(text);
    !hours.is_empty()
        && (rest.starts_with(':') || rest.ends_with(['m', 'M', '.']) && split_half(rest).is_some())
}

/// The time since midnight with which the text begins, and the rest.
pub(super) fn split_time_of_day(text: &str, may_be_compact: bool) -> Option<(Attos, &str)> {
    let (digits, mut rest) = split_digits(text);
    let mut fields = [digits, "", ""];
    if may_be_compact && matches!(digits.len(), 4 | 6) {
        fields = [&digits[..2], &digits[2..4], &digits[4..]];
    }
    for field in &mut fields[1..] {
        if let Some(after) = rest.strip_prefix(':').filter(|_| field.is_empty()) {
            (*field, rest) = Some(split_digits(after)).filter(|(digits, _)| !digits.is_empty())?;
        }
    }
    let mut fraction = 0;
    if let Some(after) = rest.strip_prefix(['.', ',']).filter(|_| !fields[2].is_empty()) {
        let (digits, after) = split_digits(after);
        let places = 18_u32.checked_sub(digits.len() as u32)?;
        (fraction, rest) = (digits.parse::<Attos>().ok()? * 10_i128.pow(places), after);
    }
    let hours = match split_half(rest) {
        Some((is_afternoon, after)) => {
            rest = after;
            below(13, fields[0]).filter(|hours| *hours > 0)? % 12
                + if is_afternoon { 12 } else { 0 }
        }
        None if fields[1].is_empty() => return None,
        None => below(25, fields[0])?,
    };
    let part = |field: &str| if field.is_empty() { Some(0) } else { below(60, field) };
    let time =
        Attos::from(hours * 3600 + part(fields[1])? * 60 + part(fields[2])?) * SECOND + fraction;
    (time <= DAY).then_some((time, rest))
}

/// Whether the text begins with `PM` or `p.m.` and not `AM`, and the rest.
fn split_half(text: &str) -> Option<(bool, &str)> {
    let text = text.trim_start();
    ["a.m.", "p.m.", "am", "pm"].into_iter().find_map(|half| {
        let (start, rest) = text.split_at_checked(half.len())?;
        let is_half = start.eq_ignore_ascii_case(half) && !rest.starts_with(char::is_alphabetic);
        is_half.then_some((half.starts_with('p'), rest))
    })
}

/// The three fields of the date with which the text begins, and the rest.
fn split_date(text: &str) -> Option<([&str; 3], &str)> {
    let (name, after) = split_letters(text);
    let mut rest =
        if is_name_in(WEEKDAYS, name) { after.trim_start_matches([',', '.', ' ']) } else { text };
    if let (digits, after) = split_digits(rest)
        && digits.len() == 8
    {
        return Some(([&digits[..4], &digits[4..6], &digits[6..]], after));
    }
    let mut fields = [""; 3];
    for field in &mut fields {
        let start = rest.trim_start_matches(['-', '/', '.', ',', ' ']);
        (*field, rest) = match split_digits(start) {
            ("", _) => Some(split_letters(start)).filter(|(name, _)| is_name_in(MONTHS, name))?,
            number => number,
        };
    }
    Some((fields, rest))
}

fn below(limit: i32, digits: &str) -> Option<i32> {
    digits.parse().ok().filter(|number| digits.len() <= 2 && *number < limit)
}

fn is_name_in(names: &str, word: &str) -> bool {
    position_in(names, word).is_some()
}

/// A name may be cut short, to three letters or more.
fn position_in(names: &str, word: &str) -> Option<usize> {
    let is_start =
        |name: &str| name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    (word.len() >= 3).then(|| names.split(' ').position(is_start))?
}

fn split_digits(text: &str) -> (&str, &str) {
    // Every time in a file passes here. In a debug build, iterators take ten times as long.
    let (bytes, mut len) = (text.as_bytes(), 0);
    while len < bytes.len() && bytes[len].is_ascii_digit() {
        len += 1;
    }
    text.split_at(len)
}

fn split_letters(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_alphabetic).count())
}
