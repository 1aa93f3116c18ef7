//! Splits the text of a time into numbers and their units.

use core::fmt;

use super::Resolution;
use super::base::*;
use crate::message::{Decimal, Quoted};

const WEEK: Resolution = Resolution::new(7 * Days::TICK.seconds, 0, "1wk");

/// Units in words, singular; a final `s` is allowed.
const WORDS: &[(&str, Resolution)] = &[
    ("year", Years::TICK),
    ("yr", Years::TICK),
    ("week", WEEK),
    ("wk", WEEK),
    ("w", WEEK),
    ("day", Days::TICK),
    ("hour", Hours::TICK),
    ("hr", Hours::TICK),
    ("minute", Minutes::TICK),
    ("min", Minutes::TICK),
    ("second", Seconds::TICK),
    ("sec", Seconds::TICK),
    ("millisecond", Millis::TICK),
    ("msec", Millis::TICK),
    ("microsecond", Micros::TICK),
    ("usec", Micros::TICK),
    ("\u{b5}s", Micros::TICK),
    ("\u{3bc}s", Micros::TICK),
    ("nanosecond", Nanos::TICK),
    ("nsec", Nanos::TICK),
    ("picosecond", Picos::TICK),
    ("femtosecond", Femtos::TICK),
];

/// Why a text is no time. It is shown after that text.
pub(super) enum Flaw<'a> {
    NoNumber,
    NoUnit,
    UnknownUnit(&'a str),
    UnitsOutOfOrder,
    ShortClock,
    BadClock,
}

/// Calls `add` with each part of an unsigned time: `2.5s`, `1h 30min`, `08:30:15` or
/// `2 days 08:30:15`.
pub(super) fn split(
    mut text: &str,
    mut add: impl FnMut(Decimal<'_>, Resolution),
) -> Result<(), Flaw<'_>> {
    let mut previous: Option<Resolution> = None;
    loop {
        let (number, rest) = Decimal::split(text).ok_or(Flaw::NoNumber)?;
        let is_clock = rest.starts_with(':');
        let (unit, rest) =
            if is_clock { (Hours::TICK, "") } else { split_unit(rest.trim_start(), previous)? };
        if previous.is_some_and(|previous| !previous.is_coarser_than(unit)) {
            return Err(Flaw::UnitsOutOfOrder);
        }
        if is_clock {
            return split_clock(text, add);
        }
        add(number, unit);
        if rest.is_empty() {
            return Ok(());
        }
        (text, previous) = (rest, Some(unit));
    }
}

/// The unit with which `text` begins, and the parts after it.
fn split_unit(text: &str, previous: Option<Resolution>) -> Result<(Resolution, &str), Flaw<'_>> {
    if text.is_empty() {
        return Err(Flaw::NoUnit);
    }
    if let Some(unit) = unit_named(text) {
        return Ok((unit, ""));
    }
    let letters = text.find(|letter: char| !letter.is_alphabetic()).unwrap_or(text.len());
    let (name, rest) = text.split_at(letters);
    // Python writes `1 day, 8:30:15`. Any other comma more likely separates two times.
    let rest = rest.strip_prefix(',').filter(|_| rest.contains(':')).unwrap_or(rest).trim_start();
    // Alone, `m` could be months. In `1h30m` and `2m30s` it cannot.
    let is_minutes = name == "m" && (previous == Some(Hours::TICK) || rest.ends_with('s'));
    let unit = if is_minutes { Some(Minutes::TICK) } else { unit_named(name) };
    Ok((unit.ok_or(Flaw::UnknownUnit(if name.is_empty() { text } else { name }))?, rest))
}

fn split_clock(text: &str, mut add: impl FnMut(Decimal<'_>, Resolution)) -> Result<(), Flaw<'_>> {
    let (hours, rest) = text.split_once(':').ok_or(Flaw::BadClock)?;
    let (minutes, seconds) = rest.split_once(':').ok_or(Flaw::ShortClock)?;
    let (whole_seconds, fraction) = seconds.split_once('.').unwrap_or((seconds, ""));
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let is_below_60 =
        |text: &str| matches!(text.as_bytes(), [b'0'..=b'9'] | [b'0'..=b'5', b'0'..=b'9']);
    if !(is_digits(hours)
        && is_below_60(minutes)
        && is_below_60(whole_seconds)
        && is_digits(fraction))
    {
        return Err(Flaw::BadClock);
    }
    for (field, unit) in [(hours, Hours::TICK), (minutes, Minutes::TICK), (seconds, Seconds::TICK)]
    {
        add(Decimal::split(field).ok_or(Flaw::BadClock)?.0, unit);
    }
    Ok(())
}

fn unit_named(name: &str) -> Option<Resolution> {
    let singular = name.strip_suffix(['s', 'S']).filter(|word| word.len() > 1).unwrap_or(name);
    let is_word =
        |word: &str| word.eq_ignore_ascii_case(name) || word.eq_ignore_ascii_case(singular);
    let symbol = RESOLUTIONS.iter().find(|unit| unit.suffix().eq_ignore_ascii_case(name));
    symbol.or_else(|| WORDS.iter().find(|(word, _)| is_word(word)).map(|(_, unit)| unit)).copied()
}

impl fmt::Display for Flaw<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoNumber => "is not a time; write a number and a unit, as in `2.5s`",
            Self::NoUnit => "needs a unit, such as `ms`, `s`, `min` or `h`",
            Self::UnknownUnit(name) => {
                return write!(
                    f,
                    "is not a time: {} is no unit; write a number and one of ns, us, ms, s, min, \
                     h, d, weeks or yr, as in `2.5s` or `1h30min`",
                    Quoted(name)
                );
            }
            Self::UnitsOutOfOrder => {
                "is not a time: each unit must be shorter than the one before, as in `1h30min`"
            }
            Self::ShortClock => {
                "could be hours and minutes, or minutes and seconds; write all three, as in \
                 `08:30:00`"
            }
            Self::BadClock => {
                "is not a time: a clock reads `08:30:15`, with minutes and seconds below 60"
            }
        })
    }
}
