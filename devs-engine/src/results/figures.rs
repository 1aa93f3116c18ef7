//! Numbers as a person reads them: with their unit, and no more digits than they support.

use devs_core::description::Description;

use super::{Estimate, Outcome, Point, Pooled};

/// How to write the numbers of one statistic.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    /// Empty for a plain number, and otherwise with a space in front.
    suffix: &'static str,
    size: f64,
}

impl Unit {
    const PLAIN: Self = Self { suffix: "", size: 1.0 };

    /// For the statistic `name`, whose values are of about the size `typical`.
    pub fn of(description: &Description, name: &str, typical: f64) -> Self {
        if is_time(description, name) == Some(true) {
            Self::of_seconds(typical)
        } else {
            Self::PLAIN
        }
    }

    /// One unit for all the points of a sweep, which suits the largest mean.
    pub fn for_points(outcome: &Outcome, points: &[Point], name: &str) -> Self {
        let size = |point: &Point| match point.statistics.get(name)? {
            Pooled::Estimate(estimate) => estimate.mean.map(f64::abs),
            _ => None,
        };
        let largest = points.iter().filter_map(size).fold(0.0, f64::max);
        Self::of(&outcome.subject.description, name, largest)
    }

    fn of_seconds(seconds: f64) -> Self {
        // Each with the least that is written in it.
        let units = [
            (" d", 86_400.0, 5.0),
            (" h", 3600.0, 5.0),
            (" min", 60.0, 5.0),
            (" s", 1.0, 0.1),
            (" ms", 1e-3, 0.1),
            (" us", 1e-6, 0.1),
            (" ns", 1e-9, 0.001),
        ];
        let unit = units.into_iter().find(|(_, size, least)| seconds.abs() >= size * least);
        unit.map_or(Self { suffix: " s", size: 1.0 }, |(suffix, size, _)| Self { suffix, size })
    }

    /// To six significant digits.
    pub fn number(self, number: f64) -> String {
        rounded(number / self.size) + self.suffix
    }

    /// As in `239 ± 28 s`: the half-width has two digits, and the mean ends at the same place.
    pub fn estimate(self, estimate: &Estimate) -> Option<String> {
        let mean = estimate.mean?;
        Some(match estimate.ci95.map(|[low, high]| (high - low) / 2.0) {
            Some(half) if half > mean.abs() * 1e-12 && half.is_finite() => {
                let [mean, half] =
                    [mean, half].map(|it| to_place_of(it / self.size, half / self.size));
                format!("{mean} ± {half}{}", self.suffix)
            }
            Some(half) if half.is_finite() => {
                format!("{} ± 0{}", rounded(mean / self.size), self.suffix)
            }
            _ => self.number(mean),
        })
    }

    /// As [`estimate`](Self::estimate), with a sign.
    pub fn difference(self, estimate: &Estimate) -> Option<String> {
        let sign = if estimate.mean? > 0.0 { "+" } else { "" };
        Some(format!("{sign}{}", self.estimate(estimate)?))
    }
}

/// Whether the statistic at a path such as `tills[2].wait` is declared as a time or a duration.
fn is_time(description: &Description, path: &str) -> Option<bool> {
    let mut model = description.model(&description.top)?;
    let mut steps = path.split('.').filter_map(|step| step.split('[').next()).peekable();
    loop {
        let step = steps.next()?;
        if steps.peek().is_none() {
            let declared = &model.statistics.iter().find(|it| it.name == step)?.type_name;
            // The last argument of a map is the type of its values.
            let mut words = declared.rsplit(',').next()?.split(|it: char| !it.is_alphanumeric());
            return Some(
                words.any(|word| ["Time", "Duration"].contains(&word.trim_end_matches("In"))),
            );
        }
        model = description.model(&model.components.iter().find(|it| it.name == step)?.model)?;
    }
}

/// Rounds `number` where the second digit of `half` stands.
fn to_place_of(number: f64, half: f64) -> String {
    let exponent = format!("{half:.1e}").split_once('e').and_then(|(_, it)| it.parse::<i32>().ok());
    let place = exponent.unwrap_or(0) - 1;
    // Adding zero turns -0 into 0.
    let steps = (number / 10_f64.powi(place)).round() + 0.0;
    match place {
        -9..=0 => format!("{:.*}", place.unsigned_abs() as usize, steps * 10_f64.powi(place)),
        1..=12 => format!("{:.0}", steps * 10_f64.powi(place)),
        _ => format!("{:.1}e{}", steps / 10.0, place + 1),
    }
}

fn rounded(number: f64) -> String {
    let near: f64 = format!("{number:.5e}").parse().unwrap_or(number);
    match number.abs() {
        0.0 | 1e-5..1e6 => near.to_string(),
        1e6..1e15 => format!("{number:.0}"),
        _ => format!("{near:e}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn estimate(mean: f64, half: f64) -> Estimate {
        Estimate { mean: Some(mean), ci95: Some([mean - half, mean + half]), ..Estimate::default() }
    }

    #[test]
    fn numbers_keep_six_digits() {
        let numbers = [0.155_723_44, 0.0, -2.5, 7_035_958.4, 1.234_567_8e-9, 3e20];
        let expected = ["0.155723", "0", "-2.5", "7035958", "1.23457e-9", "3e20"];
        assert_eq!(numbers.map(rounded), expected);
    }

    #[test]
    fn a_mean_ends_where_its_interval_does() {
        let cases = [
            (0.444_444, 0.012_34, "0.444 ± 0.012"),
            (12_345.6, 281.0, "12350 ± 280"),
            (1.0, 0.099_7, "1.00 ± 0.10"),
            (-0.000_1, 0.5, "0.00 ± 0.50"),
            (3.0, 0.0, "3 ± 0"),
            (4.56e-11, 1.2e-12, "45.6e-12 ± 1.2e-12"),
        ];
        for (mean, half, expected) in cases {
            assert_eq!(Unit::PLAIN.estimate(&estimate(mean, half)).unwrap(), expected);
        }
        let timed = |mean, half| Unit::of_seconds(mean).difference(&estimate(mean, half)).unwrap();
        assert_eq!([timed(238.7, 28.1), timed(28_800.0, 900.0)], ["+239 ± 28 s", "+8.00 ± 0.25 h"]);
    }
}
