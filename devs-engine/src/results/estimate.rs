//! From the statistics of many replications to means with confidence intervals.

use indexmap::IndexMap;
use serde::Serialize;

use super::{Bin, Histogram, Named, RunResult, Value, run::observations};

/// One statistic over the replications of a point.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Pooled {
    Estimate(Estimate),
    /// The observations of all replications together.
    Histogram(Histogram),
    /// How many replications gave each text.
    Texts {
        counts: IndexMap<String, usize>,
    },
}

/// A mean over independent replications.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Estimate {
    pub mean: Option<f64>,
    /// By Student's t. It needs two values.
    pub ci95: Option<[f64; 2]>,
    pub std_dev: Option<f64>,
    pub min: Option<f64>,
    pub max: Option<f64>,
    /// The number of replications that gave a value.
    pub n: usize,
}

pub(super) fn pool(runs: &[RunResult]) -> IndexMap<String, Pooled> {
    let pooled = |name: &str| {
        let values = observations(runs).filter_map(|statistics| statistics.get(name));
        let mut values = values.filter(|&value| *value != Value::Missing);
        if let Some(numbers) = values.clone().map(Value::as_f64).collect::<Option<Vec<_>>>() {
            Pooled::Estimate(Estimate::of(&numbers))
        } else if let Some(histogram) = add_histograms(&mut values.clone()) {
            Pooled::Histogram(histogram)
        } else {
            Pooled::Texts { counts: count_texts(&mut values) }
        }
    };
    let names = Named::names_in(observations(runs)).into_iter();
    names.map(|name| (name.to_owned(), pooled(name))).collect()
}

impl Estimate {
    pub(super) fn of(values: &[f64]) -> Self {
        let Some(&first) = values.first() else { return Self::default() };
        let n = values.len();
        // Measured from the first value, so that equal values have exactly that mean.
        let mean = first + values.iter().map(|value| value - first).sum::<f64>() / n as f64;
        let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
        let std_dev = (n > 1).then(|| (squares / (n - 1) as f64).sqrt());
        let half_width = std_dev.map(|std_dev| student_975(n - 1) * std_dev / (n as f64).sqrt());
        Self {
            mean: Some(mean),
            ci95: half_width.map(|half| [mean - half, mean + half]),
            std_dev,
            min: values.iter().copied().reduce(f64::min),
            max: values.iter().copied().reduce(f64::max),
            n,
        }
    }
}

/// Good to six digits.
pub(super) fn student_975(freedom: usize) -> f64 {
    distrs::StudentsT::ppf(0.975, freedom as f64)
}

fn add_histograms(values: &mut dyn Iterator<Item = &Value>) -> Option<Histogram> {
    let mut bins: IndexMap<_, Bin> = IndexMap::new();
    for value in values {
        let Value::Histogram(histogram) = value else { return None };
        for bin in &histogram.bins {
            let edges = (bin.low.to_bits(), bin.high.to_bits());
            let sum = bins.entry(edges).or_insert(Bin { count: 0, ..*bin });
            sum.count = sum.count.saturating_add(bin.count);
        }
    }
    let mut bins: Vec<_> = bins.into_values().collect();
    bins.sort_by(|a, b| a.low.total_cmp(&b.low).then(a.high.total_cmp(&b.high)));
    Some(Histogram { bins })
}

fn count_texts(values: &mut dyn Iterator<Item = &Value>) -> IndexMap<String, usize> {
    let mut counts = IndexMap::new();
    for value in values {
        let text = match value {
            Value::Text(text) => text.to_string(),
            other => serde_json::json!(other).to_string(),
        };
        *counts.entry(text).or_default() += 1;
    }
    counts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_match_the_tables() {
        let table = [
            (1, 12.706_204_7),
            (2, 4.302_652_7),
            (3, 3.182_446_3),
            (4, 2.776_445_1),
            (9, 2.262_157_2),
            (39, 2.022_690_9),
            (1000, 1.962_339_1),
            (100_000, 1.959_987_7),
            (999_999, 1.959_966_4),
        ];
        for (freedom, expected) in table {
            let found = student_975(freedom);
            assert!((found / expected - 1.0).abs() < 1e-6, "{freedom}: {found}");
        }
    }

    #[test]
    fn an_interval_worked_by_hand() {
        // The squares about the mean of 3 add up to 10, so the standard error is sqrt(1/2).
        let estimate = Estimate::of(&[1.0, 2.0, 3.0, 4.0, 5.0]);
        let [low, high] = estimate.ci95.unwrap();
        assert!((low - 1.036_757).abs() < 1e-6 && (high - 4.963_243).abs() < 1e-6);
        assert_eq!((estimate.min, estimate.max), (Some(1.0), Some(5.0)));
    }

    #[test]
    fn one_value_has_no_interval_and_equal_values_a_point() {
        assert_eq!(Estimate::of(&[0.1]).ci95, None);
        assert_eq!(Estimate::of(&[0.1; 7]).ci95, Some([0.1, 0.1]));
    }
}
