//! Time on any base, with the base erased.

use std::fmt;

use devs_core::{
    message::AnyTime,
    time::{DurationIn, Ticks as _, TimeBase, TimeIn},
};
use devs_files::error::printable;

/// A time or a duration, in ticks of the model's time base.
pub type Ticks = u128;

/// Infinity, on every base.
pub const NEVER: Ticks = Ticks::MAX;

/// A time that may lie between two ticks.
#[derive(Clone, Copy, Debug)]
pub struct Exact {
    pub ticks: Ticks,
    /// Of the next tick, below 1.
    pub fraction: f64,
}

/// Reads and writes the times of one time base.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    /// The length of a tick, as in `1ns`.
    pub tick: &'static str,
    /// A time that knows its base.
    pub time: fn(Ticks) -> AnyTime,
    parse: fn(&str) -> Result<Ticks, String>,
    parse_exact: fn(&str) -> Result<Exact, String>,
    show: fn(Ticks, &mut fmt::Formatter<'_>) -> fmt::Result,
    seconds: fn(Ticks) -> f64,
}

impl Clock {
    pub fn of<B: TimeBase>() -> Self {
        Self {
            tick: B::TICK.label(),
            time: AnyTime::of::<B>,
            parse: |text| text.parse::<TimeIn<B>>().map(erase).map_err(|why| in_words(&why)),
            parse_exact: |text| match TimeIn::<B>::parse_with_fraction(text) {
                Ok((time, fraction)) => Ok(Exact { ticks: erase(time), fraction }),
                Err(why) => Err(in_words(&why)),
            },
            show: |ticks, f| fmt::Display::fmt(&restore::<B>(ticks), f),
            seconds: |ticks| restore::<B>(ticks).as_secs_f64(),
        }
    }

    /// Reads a time with its unit, exactly.
    pub fn parse(self, text: &str) -> Result<Ticks, String> {
        (self.parse)(text)
    }

    /// As [`parse`](Self::parse), but it also takes a time between two ticks.
    pub fn parse_exact(self, text: &str) -> Result<Exact, String> {
        (self.parse_exact)(text)
    }

    /// The exact time with its unit, as in `2.5s`.
    pub fn show(self, ticks: Ticks) -> impl fmt::Display {
        fmt::from_fn(move |f| (self.show)(ticks, f))
    }

    pub fn seconds(self, ticks: Ticks) -> f64 {
        (self.seconds)(ticks)
    }
}

/// Not generic, so that it is not compiled again for each model.
fn in_words(why: &dyn fmt::Display) -> String {
    printable(&why.to_string())
}

pub fn erase<B: TimeBase>(time: TimeIn<B>) -> Ticks {
    if time.is_finite() { time.ticks().to_u128() } else { NEVER }
}

pub fn erase_duration<B: TimeBase>(duration: DurationIn<B>) -> Ticks {
    erase(TimeIn::<B>::from_ticks(duration.ticks()))
}

/// A time too large for the base becomes infinity.
pub fn restore<B: TimeBase>(ticks: Ticks) -> TimeIn<B> {
    TimeIn::from_ticks(B::Ticks::from_u128(ticks).unwrap_or(B::Ticks::MAX))
}

/// The text with each time in the largest unit that holds it exactly: `8h` for `28800s`.
pub fn readable(text: &str) -> String {
    let is_gap = |letter: char| !letter.is_alphanumeric() && !matches!(letter, '.' | '_' | '-');
    let larger = |time: &str| {
        let seconds = time.strip_suffix('s')?.parse::<u128>().ok().filter(|&it| it > 0)?;
        let units = [(86_400, "d"), (3600, "h"), (60, "min")];
        let (length, unit) =
            units.into_iter().find(|&(length, _)| seconds.is_multiple_of(length))?;
        Some(format!("{}{unit}", seconds / length))
    };
    let word = |piece: &str| {
        let (word, gap) = piece.split_at(piece.trim_end_matches(is_gap).len());
        larger(word).map_or_else(|| piece.to_owned(), |time| time + gap)
    };
    text.split_inclusive(is_gap).map(word).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_take_the_largest_exact_unit() {
        let times = ["172800s", "28800s", "600s", "5000s", "0.60s", "0s", "120us", "inf"];
        assert_eq!(
            times.map(readable),
            ["2d", "8h", "10min", "5000s", "0.60s", "0s", "120us", "inf"]
        );
        assert_eq!(readable("uniform(60s, 7200s)"), "uniform(1min, 2h)");
    }
}
