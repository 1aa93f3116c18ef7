//! Whether values in order of time have settled, and whether they are independent.

use super::estimate::student_975;

/// MSER-5 works on the means of this many values.
const BATCH: usize = 5;
pub const FEWEST_SAMPLES: usize = 5 * BATCH;

/// How many values to drop from the start, or `None` if they are still drifting at the end.
///
/// MSER-5 drops the start that leaves the least standard error. If that is more than half of the
/// series, the series may have no steady part. Noise alone often does the same, so it counts as
/// drift only if the second half also has a trend. There are at least [`FEWEST_SAMPLES`].
pub(super) fn transient(values: &[f64]) -> Option<usize> {
    let batches: Vec<_> = values.chunks_exact(BATCH).map(mean).collect();
    let (errors, half) = (errors_after(&batches), batches.len() / 2);
    let best_up_to = |most: usize| (0..=most).min_by(|&a, &b| errors[a].total_cmp(&errors[b]));
    // The last few batches agree with each other by chance.
    let is_late = best_up_to(batches.len() - (batches.len() / 10).max(2))? > half;
    if is_late && has_trend(&values[values.len() / 2..]) {
        return None;
    }
    Some(best_up_to(half)? * BATCH)
}

/// For each start, the squares about the mean of the rest, over the square of its length.
fn errors_after(values: &[f64]) -> Vec<f64> {
    let (mut errors, mut mean, mut squares) = (vec![0.0; values.len()], 0.0, 0.0);
    for (start, value) in values.iter().enumerate().rev() {
        let (count, step) = ((values.len() - start) as f64, value - mean);
        mean += step / count;
        squares += step * (value - mean);
        errors[start] = squares / (count * count);
    }
    errors
}

/// Whether a line through the means of about ten stretches has a slope that chance does not explain.
fn has_trend(values: &[f64]) -> bool {
    let means: Vec<_> = values.rchunks_exact((values.len() / 10).max(1)).map(mean).collect();
    let (centre, middle) = (mean(&means), (means.len() - 1) as f64 / 2.0);
    let points = means.iter().enumerate().map(|(at, value)| (at as f64 - middle, value - centre));
    let sum = |term: fn((f64, f64)) -> f64| points.clone().map(term).sum::<f64>();
    let explained = sum(|(x, y)| x * y).powi(2) / sum(|(x, _)| x * x);
    let freedom = means.len() - 2;
    explained * freedom as f64 > student_975(freedom).powi(2) * (sum(|(_, y)| y * y) - explained)
}

/// Von Neumann's test of successive differences, for positive correlation at the 1% level.
pub(super) fn is_correlated(values: &[f64]) -> bool {
    const NORMAL_99: f64 = 2.326_348;
    let (count, centre) = (values.len() as f64, mean(values));
    let squares: f64 = values.iter().map(|value| (value - centre).powi(2)).sum();
    let steps: f64 = values.array_windows().map(|[a, b]| (a - b).powi(2)).sum();
    let deviation = ((count - 2.0) / (count * count - 1.0)).sqrt();
    // Equal values have no steps, though their mean may be a rounding away from them.
    count > 3.0 && steps > 0.0 && 1.0 - steps / (2.0 * squares) > NORMAL_99 * deviation
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

#[cfg(test)]
mod tests {
    use devs_core::random::Stream;

    use super::*;

    /// A series in which each value keeps the share `memory` of the one before.
    fn noise(seed: u64, count: usize, memory: f64) -> Vec<f64> {
        let (mut rng, mut value) = (Stream::new(seed, 0), 0.0);
        let next = |_| {
            value = memory * value + rng.between(-1.0, 1.0);
            value
        };
        (0..count).map(next).collect()
    }

    #[test]
    fn a_raised_start_is_dropped_and_a_ramp_never_settles() {
        let step = (0..200).map(|at| if at < 35 { 9.0 } else { f64::from(at % 5) });
        assert_eq!(transient(&step.collect::<Vec<_>>()), Some(35));
        assert_eq!(transient(&[3.0; 25]), Some(0));
        for count in [25, 32, 500] {
            let ramp = noise(1, count, 0.0).into_iter().zip(0..).map(|(y, x)| y + f64::from(x));
            assert_eq!(transient(&ramp.collect::<Vec<_>>()), None, "{count}");
        }
    }

    #[test]
    fn steady_noise_is_seldom_taken_for_drift() {
        let alarms = (0..1000).filter(|&seed| transient(&noise(seed, 200, 0.5)).is_none());
        assert!(alarms.count() < 30);
    }

    #[test]
    fn the_correlation_test_keeps_its_level_and_finds_memory() {
        let alarms =
            |memory| (0..2000).filter(|&seed| is_correlated(&noise(seed, 30, memory))).count();
        // One in a hundred is 20, with a standard deviation of 4.4.
        assert!((6..=34).contains(&alarms(0.0)), "{}", alarms(0.0));
        assert!(alarms(0.8) > 1800);
        assert!(!is_correlated(&[0.1; 30]));
    }
}
