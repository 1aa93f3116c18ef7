//! Times as text. Whatever is written reads back as the same value.

use alloc::format;
use alloc::string::ToString;
use core::fmt::{self, Alignment, Display};
use core::str::FromStr;

use super::base::*;
use super::ticks::{finite, widen};
use super::{DenseDurationIn, DenseTimeIn, DurationIn, Resolution, Ticks, TimeIn, parts};
use crate::message::{Decimal, ParseError, Quoted};

/// A time base as a value, so that reading is compiled once and not with each model.
struct Base {
    name: &'static str,
    tick: Resolution,
    infinity: u128,
}

impl Base {
    fn of<B: TimeBase>() -> &'static Self {
        const { &Self { name: B::NAME, tick: B::TICK, infinity: widen(B::Ticks::MAX) } }
    }
}

/// The whole ticks in a time, and the fraction of a tick that is left.
fn count(text: &str, base: &Base) -> Result<(u128, f64), ParseError> {
    let text = text.trim();
    let refuse = |why: &dyn Display| ParseError::new(format!("{} {why}", Quoted(text)));
    if ["inf", "infinity", "∞"].iter().any(|word| word.eq_ignore_ascii_case(text)) {
        return Ok((base.infinity, 0.0));
    }
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (mut whole, mut fraction) = (Some(0_u128), 0.0);
    let split = parts::split(unsigned, |number, unit| {
        let part = number.in_ticks_and_fraction(unit, base.tick);
        fraction += part.map_or(0.0, |(_, fraction)| fraction);
        whole = whole.zip(part).and_then(|(whole, (more, _))| whole.checked_add(more));
    });
    let is_zero =
        || Decimal::split(unsigned).is_some_and(|(at, rest)| at.is_zero() && rest.is_empty());
    if let Err(flaw) = split
        && !is_zero()
    {
        return Err(refuse(&flaw));
    }
    if text.starts_with('-') && (whole != Some(0) || fraction > 0.0) {
        return Err(refuse(&"is negative, and a time cannot be"));
    }
    let carry = fraction as u8;
    let ticks = whole.and_then(|whole| whole.checked_add(carry.into()));
    let ticks = ticks.filter(|&ticks| ticks < base.infinity).ok_or_else(|| {
        let (most, name) = (Exact(base.infinity - 1, base.tick), base.name);
        refuse(&format_args!("is beyond {most}, the most that the time base `{name}` can count"))
    })?;
    Ok((ticks, fraction - f64::from(carry)))
}

fn parse<B: TimeBase>(text: &str) -> Result<B::Ticks, ParseError> {
    count_exactly(text, Base::of::<B>()).map(narrow)
}

fn narrow<T: Ticks>(ticks: u128) -> T {
    finite(ticks).unwrap_or(T::MAX)
}

fn count_exactly(text: &str, base: &Base) -> Result<u128, ParseError> {
    match count(text, base)? {
        (ticks, 0.0) => Ok(ticks),
        _ => Err(ParseError::new(format!(
            "{} is finer than the time base `{}`, which counts in steps of {}",
            Quoted(text.trim()),
            base.name,
            base.tick
        ))),
    }
}

impl<B: TimeBase> TimeIn<B> {
    /// Reads a time that may lie between two ticks: the earlier one, and the fraction of a tick
    /// since then.
    #[doc(hidden)]
    pub fn parse_with_fraction(text: &str) -> Result<(Self, f64), ParseError> {
        count(text, Base::of::<B>()).map(|(ticks, fraction)| (Self(narrow(ticks)), fraction))
    }
}

/// An unsigned time, as the nearest float of seconds, on no particular base.
pub(crate) fn parse_seconds(text: &str) -> Option<f64> {
    let mut seconds = 0.0;
    let split = parts::split(text.trim(), |number, unit| {
        seconds += number.to_f64(unit.decimals).unwrap_or(f64::NAN) * unit.seconds as f64;
    });
    (split.is_ok() && seconds.is_finite()).then_some(seconds)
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
fn pad(f: &mut fmt::Formatter<'_>, value: &dyn Display) -> fmt::Result {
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
                if self.is_finite() {
                    pad(f, &Exact(widen(self.0), B::TICK))
                } else {
                    pad(f, &"inf")
                }
            }
        }

        impl<B: TimeBase> fmt::Debug for $plain<B> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                Display::fmt(self, f)
            }
        }

        /// Reads `2.5s`, `2500 ms`, `1e3 min`, `2 weeks`, `1h30min` or `08:30:15`, or `0` or `inf`.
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
                    return pad(f, &"inf");
                }
                pad(f, &format_args!("({}, {})", self.real(), self.counter()))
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
