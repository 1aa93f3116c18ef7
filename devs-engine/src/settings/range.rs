//! Swept values that are written as a range: `3..6`, `1..4 step 0.2` or `1h..2h step 15min`.

use devs_files::{error::quote, tell};

use super::MAX_RUNS;
use crate::model::clock::{Clock, NEVER, readable};

/// The values from the first end to the last, or `None` if the text is no range.
pub(super) fn expand(text: &str, clock: Clock) -> Option<Result<Vec<String>, String>> {
    let (first, rest) = text.split_once("..")?;
    // A third dot is no decimal point: `1...4` does not end at 0.4.
    let rest = rest.strip_prefix(['=', '.']).unwrap_or(rest);
    let (last, step) = rest.split_once("step").map_or((rest, None), |(to, by)| (to, Some(by)));
    let (ends, step) = ([first.trim(), last.trim()], step.map(str::trim));
    let values = if ends.iter().all(|end| Decimal::parse(end).is_some()) {
        numbers(text, ends, step)
    } else if ends.iter().any(|end| clock.parse(end).is_ok()) {
        times(text, ends, step, clock)
    } else {
        return None;
    };
    Some(values.map_err(|why| format!("in the range {}: {why}", quote(text))))
}

const NO_STEP: &str = "it needs a step, as in `1..4 step 0.5` or `1h..2h step 15min`";

fn numbers(text: &str, ends: [&str; 2], step: Option<&str>) -> Result<Vec<String>, String> {
    let read = |text| Decimal::parse(text).ok_or_else(|| format!("{} is no number", quote(text)));
    let parts = [read(ends[0])?, read(ends[1])?, read(step.unwrap_or("1"))?];
    let places = parts.iter().map(|part| part.places).max().unwrap_or(0);
    if step.is_none() && places > 0 {
        return Err(NO_STEP.into());
    }
    let [Some(first), Some(last), Some(step)] = parts.map(|part| part.scaled(places)) else {
        return Err("its numbers have too many digits".into());
    };
    steps(text, first, last, step, &|digits| Decimal { digits, places }.text())
}

fn times(
    text: &str,
    ends: [&str; 2],
    step: Option<&str>,
    clock: Clock,
) -> Result<Vec<String>, String> {
    let read = |text: &str| match clock.parse(text)? {
        NEVER => Err("it must be finite".to_owned()),
        ticks => i128::try_from(ticks).map_err(|_| format!("{} is too long", quote(text))),
    };
    let (first, last) = (read(ends[0])?, read(ends[1])?);
    // Whole numbers of one unit go in steps of that unit.
    let units = ends.map(|end| end.trim_start_matches(|digit: char| digit.is_ascii_digit()).trim());
    let step = match step {
        Some(step) => read(step)?,
        None if units[0] == units[1] && units[0].chars().all(char::is_alphabetic) => {
            read(&format!("1{}", units[0]))?
        }
        None => return Err(NO_STEP.into()),
    };
    steps(text, first, last, step, &|ticks| readable(&clock.show(ticks.unsigned_abs()).to_string()))
}

fn steps(
    text: &str,
    first: i128,
    last: i128,
    step: i128,
    show: &dyn Fn(i128) -> String,
) -> Result<Vec<String>, String> {
    if step == 0 || step < 0 && first < last {
        return Err("its step never leads to its end".into());
    }
    let count = first.abs_diff(last) / step.unsigned_abs();
    if count >= MAX_RUNS.into() {
        return Err(format!("it has more values than the limit of {MAX_RUNS}"));
    }
    let step = if first <= last { step.abs() } else { -step.abs() };
    let value = |at: i128| first + at * step;
    if value(count as i128) != last {
        let last = show(value(count as i128));
        tell!("note: the steps of {} miss its end, so its last value is {last}", quote(text));
    }
    Ok((0..=count as i128).map(value).map(show).collect())
}

/// `digits / 10^places`, exactly.
#[derive(Clone, Copy)]
struct Decimal {
    digits: i128,
    places: u32,
}

impl Decimal {
    /// Small enough that a sum of two cannot overflow.
    const LARGEST: u128 = 1 << 120;

    fn parse(text: &str) -> Option<Self> {
        let text = text.replace('_', "");
        let (number, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        let digits = format!("{whole}{fraction}").parse().ok()?;
        let places = fraction.len() as i64 - i64::from(exponent.parse::<i8>().ok()?);
        match u32::try_from(places) {
            Ok(places) => Some(Self { digits, places }),
            Err(_) => {
                let digits = Self { digits, places: 0 }.scaled(places.unsigned_abs() as u32)?;
                Some(Self { digits, places: 0 })
            }
        }
    }

    fn scaled(self, places: u32) -> Option<i128> {
        let digits = self.digits.checked_mul(10_i128.checked_pow(places - self.places)?)?;
        (digits.unsigned_abs() < Self::LARGEST).then_some(digits)
    }

    fn text(self) -> String {
        let (sign, places) = (if self.digits < 0 { "-" } else { "" }, self.places as usize);
        let digits = format!("{:01$}", self.digits.unsigned_abs(), places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        format!("{sign}{whole}.{}", fraction.trim_end_matches('0')).trim_end_matches('.').to_owned()
    }
}

#[cfg(test)]
mod tests {
    use devs_core::time::Nanos;

    use super::*;

    fn values(text: &str) -> Option<Result<String, String>> {
        Some(expand(text, Clock::of::<Nanos>())?.map(|values| values.join(" ")))
    }

    #[test]
    fn both_ends_are_included_and_steps_are_exact() {
        let cases = [
            ("3..6", "3 4 5 6"),
            ("3..=4", "3 4"),
            ("1...2 step 0.5", "1 1.5 2"),
            ("6..4", "6 5 4"),
            ("0.1..0.4 step 0.1", "0.1 0.2 0.3 0.4"),
            ("-0.5 .. 0.5 step .5", "-0.5 0 0.5"),
            ("1e2..3e2 step 1e2", "100 200 300"),
            ("1e-3..2e-3 step 5e-4", "0.001 0.0015 0.002"),
            ("1..2 step 0.4", "1 1.4 1.8"),
            ("1h..2h step 30min", "1h 90min 2h"),
            ("1min..3min", "1min 2min 3min"),
        ];
        for (text, expected) in cases {
            assert_eq!(values(text), Some(Ok(expected.to_owned())));
        }
    }

    #[test]
    fn a_doubtful_range_is_refused() {
        for text in ["0.5..2", "1..2 step 0", "1..2 step -1", "1..1e9", "30min..2h", "1..2h"] {
            assert!(matches!(values(text), Some(Err(_))), "{text}");
        }
        assert_eq!(values("a..b"), None);
    }
}
