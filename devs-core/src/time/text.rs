//! Times as text. Whatever is written reads back as the same value.

use alloc::format;
use alloc::string::ToString;
use core::fmt::{self, Alignment, Display};
use core::str::FromStr;

use super::base::*;
use super::rounding::Leftover;
use super::ticks::{finite, widen};
use super::{DenseDurationIn, DenseTimeIn, DurationIn, Resolution, Ticks, TimeIn, fault};
use crate::message::{Decimal, ParseError, Quoted};

/// Units in words, singular; a final `s` is allowed.
const WORDS: &[(&str, Resolution)] = &[
    ("year", Years::TICK),
    ("yr", Years::TICK),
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

fn unit_named(name: &str) -> Option<Resolution> {
    let singular = name.strip_suffix(['s', 'S']).unwrap_or(name);
    let is_word =
        |word: &str| word.eq_ignore_ascii_case(name) || word.eq_ignore_ascii_case(singular);
    let symbol = RESOLUTIONS.iter().find(|unit| unit.suffix().eq_ignore_ascii_case(name));
    symbol.or_else(|| WORDS.iter().find(|(word, _)| is_word(word)).map(|(_, unit)| unit)).copied()
}

fn parse<B: TimeBase>(text: &str) -> Result<B::Ticks, ParseError> {
    let text = text.trim();
    let refuse = |why: fmt::Arguments<'_>| ParseError::new(format!("{} {why}", Quoted(text)));
    if ["inf", "infinity", "∞"].iter().any(|word| word.eq_ignore_ascii_case(text)) {
        return Ok(B::Ticks::MAX);
    }
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let Some((number, unit)) = Decimal::split(unsigned) else {
        return Err(refuse(format_args!("is not a time; write a number and a unit, as in `2.5s`")));
    };
    if text.starts_with('-') && !number.is_zero() {
        return Err(refuse(format_args!("is negative, and a time cannot be")));
    }
    let unit = match unit.trim_start() {
        "" if number.is_zero() => B::TICK,
        "" => return Err(refuse(format_args!("needs a unit, such as `ms`, `s`, `min` or `h`"))),
        name => unit_named(name).ok_or_else(|| {
            refuse(format_args!(
                "is not a time: {} is no unit; write one number and one of ns, us, ms, s, min, h, \
                 d or yr, as in `2.5s`",
                Quoted(name)
            ))
        })?,
    };
    let counted = number.in_ticks(unit, B::TICK);
    match counted.and_then(|(whole, leftover)| Some((finite(whole)?, leftover))) {
        Some((ticks, Leftover::Nothing)) => Ok(ticks),
        Some(_) => Err(refuse(format_args!(
            "is finer than the time base `{}`, which counts in steps of {}",
            B::NAME,
            B::TICK
        ))),
        None => Err(refuse(format_args!(
            "is beyond {}, the most that the time base `{}` can count",
            fault::longest::<B>(),
            B::NAME
        ))),
    }
}

/// An unsigned number with a unit, as the nearest float of seconds, on no particular base.
pub(crate) fn parse_seconds(text: &str) -> Option<f64> {
    let (number, unit) = Decimal::split(text.trim())?;
    let unit = unit_named(unit.trim_start())?;
    Some(number.to_f64(unit.decimals)? * unit.seconds as f64).filter(|seconds| seconds.is_finite())
}

/// A finite number of ticks: in seconds down to a millisecond, then in the largest unit that fits.
struct Exact(u128, Resolution);

impl Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(ticks, tick) = *self;
        if tick.decimals == 0 {
            return write!(f, "{ticks}{}", tick.suffix());
        }
        let zeros = ticks.checked_ilog10().map_or(0, |digits| tick.decimals.saturating_sub(digits));
        let decimals = if zeros <= 3 { 0 } else { zeros.next_multiple_of(3) };
        let unit = RESOLUTIONS.iter().find(|unit| (unit.seconds, unit.decimals) == (1, decimals));
        let mut places = tick.decimals - decimals;
        let (whole, mut fraction) = (ticks / 10_u128.pow(places), ticks % 10_u128.pow(places));
        write!(f, "{whole}")?;
        if fraction != 0 {
            while fraction.is_multiple_of(10) {
                (fraction, places) = (fraction / 10, places - 1);
            }
            write!(f, ".{fraction:0width$}", width = places as usize)?;
        }
        f.write_str(unit.ok_or(fmt::Error)?.suffix())
    }
}

/// Honours a width, but no precision: a time is always written exactly.
fn pad(f: &mut fmt::Formatter<'_>, value: impl Display) -> fmt::Result {
    let Some(width) = f.width() else { return write!(f, "{value}") };
    let text = value.to_string();
    match f.align() {
        Some(Alignment::Left) => write!(f, "{text:<width$}"),
        Some(Alignment::Center) => write!(f, "{text:^width$}"),
        Some(Alignment::Right) | None => write!(f, "{text:>width$}"),
    }
}

macro_rules! text {
    ($plain:ident, $dense:ident) => {
        impl<B: TimeBase> Display for $plain<B> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                if self.is_finite() { pad(f, Exact(widen(self.0), B::TICK)) } else { pad(f, "inf") }
            }
        }

        impl<B: TimeBase> fmt::Debug for $plain<B> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                Display::fmt(self, f)
            }
        }

        /// Reads a number and a unit, such as `2.5s`, `2500 ms` or `1e3 min`, or `0` or `inf`.
        /// A value between two ticks is refused.
        impl<B: TimeBase> FromStr for $plain<B> {
            type Err = ParseError;

            fn from_str(text: &str) -> Result<Self, ParseError> {
                parse::<B>(text).map(Self)
            }
        }

        impl<B: TimeBase> Display for $dense<B> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                if !self.is_finite() {
                    return pad(f, "inf");
                }
                pad(f, format_args!("({}, {})", self.real(), self.counter()))
            }
        }

        impl<B: TimeBase> fmt::Debug for $dense<B> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                Display::fmt(self, f)
            }
        }

        /// Reads a pair such as `(2.5s, 1)`, or a plain time, whose counter is 0.
        impl<B: TimeBase> FromStr for $dense<B> {
            type Err = ParseError;

            fn from_str(text: &str) -> Result<Self, ParseError> {
                let pair = text.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
                let Some((real, counter)) = pair.and_then(|pair| pair.split_once(',')) else {
                    return text.parse::<$plain<B>>().map(Self::from);
                };
                let counter = counter.trim().parse().map_err(|_| {
                    ParseError::new(format!("the counter of {} is no whole number", Quoted(text)))
                })?;
                Ok(Self::new(real.parse()?, counter))
            }
        }
    };
}

text!(TimeIn, DenseTimeIn);
text!(DurationIn, DenseDurationIn);
