//! Where the equal bins of a histogram meet.
//!
//! Modellers think in decimals. Of ten bins from 0 to 0.1, the fourth starts at 0.03, but floats
//! make that 0.030000000000000006, and an observation of 0.03 would fall into the third.

use alloc::{format, vec::Vec};

use super::Observation;
use super::observation::{finite, slack_of};

/// One end of a histogram's range.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub(super) value: f64,
    /// `None` for a computed number such as π, which nobody wrote as a decimal.
    decimal: Option<Decimal>,
}

impl Bound {
    #[track_caller]
    pub(super) fn new(observation: impl Observation) -> Self {
        let (slack, value) = (slack_of(&observation), finite(observation));
        let shortest = (0..f64::DIGITS as usize).find_map(|places| {
            let decimal = Decimal::rounded(value, places)?;
            let meant = decimal.to_f64()?;
            ((meant - value).abs() <= value.abs() * slack).then_some((meant, decimal))
        });
        let (meant, decimal) = shortest.unzip();
        Self { value: meant.unwrap_or(value), decimal }
    }
}

/// The edges of so many equal bins, both bounds included.
pub(super) fn equal_edges([low, high]: [Bound; 2], bins: usize) -> Vec<f64> {
    let edge = |bin: usize| {
        let exact = || Decimal::between(low.decimal?, high.decimal?, bin, bins)?.to_f64();
        exact().unwrap_or_else(|| float_between(low.value, high.value, bin as f64, bins as f64))
    };
    (0..bins).map(edge).chain([high.value]).collect()
}

fn float_between(low: f64, high: f64, step: f64, steps: f64) -> f64 {
    let edge = low + (high - low) * step / steps;
    // The range may be wider than the greatest float.
    if edge.is_finite() { edge } else { low / steps * (steps - step) + high / steps * step }
}

/// The number `digits * 10^exponent`.
#[derive(Clone, Copy)]
struct Decimal {
    digits: i128,
    exponent: i32,
}

impl Decimal {
    /// `value` with so many digits after its first.
    fn rounded(value: f64, places: usize) -> Option<Self> {
        let text = format!("{value:.places$e}").replace('.', "");
        let (digits, exponent) = text.split_once('e')?;
        let exponent = exponent.parse::<i32>().ok()? - i32::try_from(places).ok()?;
        Some(Self { digits: digits.parse().ok()?, exponent })
    }

    /// The point `step / steps` of the way from `low` to `high`, unless it has too many digits,
    /// as a third has.
    fn between(low: Self, high: Self, step: usize, steps: usize) -> Option<Self> {
        let (step, steps) = (step as i128, steps as i128);
        let ends = [(low, steps - step), (high, step)].into_iter().filter(|end| end.0.digits != 0);
        let mut exponent = ends.clone().map(|(end, _)| end.exponent).min()?;
        let mut sum = 0_i128;
        for (end, weight) in ends {
            let scale = 10_i128.checked_pow(end.exponent.abs_diff(exponent))?;
            sum = sum.checked_add(scale.checked_mul(end.digits * weight)?)?;
        }
        while sum % steps != 0 {
            (sum, exponent) = (sum.checked_mul(10)?, exponent - 1);
        }
        Some(Self { digits: sum / steps, exponent })
    }

    /// The nearest float.
    fn to_f64(self) -> Option<f64> {
        format!("{}e{}", self.digits, self.exponent).parse().ok()
    }
}
