//! Collectors against sums done by hand and against sorted samples.

use devs_core::random::Stream;
use devs_core::statistics::*;
use devs_core::time::{Duration, DurationIn, Quectos, Time};

use crate::{assert_near, assert_panics};

const fn at(seconds: u64) -> Time {
    Time::from_secs(seconds)
}

fn tally_of(values: &[f64]) -> Tally {
    let mut tally = Tally::new();
    values.iter().for_each(|&value| tally.add(value));
    tally
}

fn report(statistic: impl Statistic, now: Time) -> String {
    let mut summary = Summary::default();
    statistic.record("x", now, &mut summary);
    summary.to_string().trim_end().replace('\n', "; ")
}

#[test]
fn a_tally_keeps_its_variance_beside_a_large_offset() {
    let tally = tally_of(&[4.0, 7.0, 13.0, 16.0].map(|value| value + 1e9));
    assert_eq!((tally.mean() - 1e9, tally.variance()), (10.0, 30.0));
    assert_eq!((tally.min() - 1e9, tally.max() - 1e9, tally.count()), (4.0, 16.0, 4));
}

#[test]
fn pooled_tallies_equal_one() {
    let parts: [&[f64]; 4] = [&[], &[4.0], &[], &[7.0, 13.0, 16.0]];
    let pooled: Tally = parts.into_iter().map(tally_of).sum();
    assert_eq!(
        report(pooled, at(0)),
        "x.count: 4; x.mean: 10; x.variance: 30; x.min: 4; x.max: 16"
    );
}

#[test]
fn what_is_unknown_is_missing() {
    assert_eq!(
        report(tally_of(&[2.0]), at(0)),
        "x.count: 1; x.mean: 2; x.variance: missing; x.min: 2; x.max: 2"
    );
    assert!(Tally::new().mean().is_nan() && Histogram::default().quantile(0.5).is_nan());
    assert!(Level::default().mean(at(0)).is_nan());
    assert_panics("finite numbers", || Tally::new().add(Duration::INFINITY));
}

#[test]
fn a_level_weighs_values_by_time_up_to_the_end() {
    let mut level = Level::new(1);
    level.start(at(10));
    level.set(at(12), 99);
    level.set(at(12), 4);
    level.add(at(13), -2);
    // 1 for 2 s, 4 for 1 s and 2 for 5 s; 99 for no time at all.
    assert_eq!(report(level, at(18)), "x.mean: 2; x.min: 1; x.max: 4; x.current: 2");
    level.reset(at(20));
    level.set(at(21), 0);
    assert_eq!(report(level, at(24)), "x.mean: 0.5; x.min: 0; x.max: 2; x.current: 0");
}

#[test]
fn a_level_takes_changes_from_before_its_span_but_not_from_before_its_last() {
    let mut level = Level::new(1);
    level.start(at(10));
    level.set(at(3), 5);
    level.set(at(12), 0);
    assert_eq!(level.mean(at(14)), 2.5);
    assert_panics("changed at 12s", || level.set(at(11), 1));
}

#[test]
fn a_reset_reaches_into_collections() {
    let mut counts = vec![Some([Count::new(); 2]), None];
    counts[0].as_mut().unwrap()[1].add(3);
    assert_eq!(report(&counts, at(0)), "x[0][0]: 0; x[0][1]: 3; x[1]: missing");
    counts.reset(at(1));
    assert_eq!(report(&counts, at(1)), "x[0][0]: 0; x[0][1]: 0; x[1]: missing");
}

#[test]
fn chosen_bins_lose_nothing_and_survive_a_reset() {
    let mut histogram = Histogram::new(0, 4, 2);
    [-1, 0, 1, 2, 4, 9].into_iter().for_each(|value| histogram.add(value));
    assert!(report(&histogram, at(0)).ends_with("x.bins: {-1..0: 1, 0..2: 2, 2..4: 1, 4..9: 2}"));
    histogram.reset(at(0));
    assert_eq!(histogram, Histogram::new(0, 4, 2));
}

#[test]
fn quantiles_of_small_whole_numbers_are_exact() {
    let mut histogram = Histogram::default();
    (1..=100).for_each(|value| histogram.add(value));
    for percent in 1..=100 {
        assert_eq!(histogram.quantile(f64::from(percent) / 100.0), f64::from(percent));
    }
    assert_eq!(histogram.quantile(0.0), 1.0);
}

#[test]
fn quantiles_and_fitted_bins_match_the_sorted_sample_at_any_scale() {
    let mut rng = Stream::new(10, 0);
    for case in 0..200 {
        let scale = 10_f64.powi(rng.below(60) - 30);
        let (centre, spread) = [(0.0, 1.0), (1000.0, 1.0), (-3.0, 1.0), (1.0, 0.0)][case % 4];
        let mut sample: Vec<_> = (0..256).map(|_| rng.normal(centre, spread) * scale).collect();
        let mut histogram = Histogram::default();
        sample.iter().for_each(|&value| histogram.add(value));
        sample.sort_by(f64::total_cmp);
        for rank in [1, 13, 128, 250, 256] {
            let expected = sample[rank - 1];
            assert_near(histogram.quantile(rank as f64 / 256.0), expected, expected.abs() / 100.0);
        }
        let bins = histogram.bins();
        assert!(bins.len() <= 33);
        assert_eq!(bins.iter().map(|bin| bin.count).sum::<u64>(), 256);
        for Bin { low, high, count } in bins {
            assert_eq!(
                sample.iter().filter(|value| (low..high).contains(value)).count() as u64,
                count
            );
        }
    }
}

#[test]
fn pooled_histograms_equal_one() {
    for empty in [Histogram::default(), Histogram::new(0, 8, 2)] {
        let histogram_of = |values: &[u8]| {
            let mut histogram = empty.clone();
            values.iter().for_each(|&value| histogram.add(value));
            histogram
        };
        let parts = [&[][..], &[7, 4], &[13, 7, 19]].map(histogram_of);
        let pooled: Histogram = parts.iter().sum();
        assert_eq!((pooled.count(), pooled.mean(), pooled.quantile(0.5)), (5, 10.0, 7.0));
        assert_eq!(pooled.bins(), histogram_of(&[4, 7, 7, 13, 19]).bins());
    }
    assert_panics("different bins", || Histogram::default().merge(&Histogram::new(0, 8, 2)));
}

#[test]
fn counts_add_up() {
    let mut three = Count::new();
    three.add(3);
    assert_eq!([three, Count::new(), three].iter().sum::<Count>().total(), 6);
}

#[track_caller]
fn assert_one_in_each_bin<T: Observation>(bins: u32, edge: impl Fn(u32) -> T) {
    let mut histogram = Histogram::new(edge(0), edge(bins), bins as usize);
    (0..bins).for_each(|bin| histogram.add(edge(bin)));
    let counts: Vec<_> = histogram.bins().iter().map(|bin| bin.count).collect();
    assert_eq!(counts, vec![1; bins as usize], "{:?}", histogram.bins());
}

#[test]
fn an_observation_on_an_edge_falls_into_the_bin_above() {
    let mut rng = Stream::new(11, 0);
    for _ in 0..300 {
        let (bins, first, width) = (1 + rng.below(40), rng.below(200), 1 + rng.below(30));
        let (offset, exponent) = (rng.below(300), rng.below(20) - 12);
        let digits = |edge: u32| u64::from(first + edge * width);
        let text = |edge| format!("{}e{exponent}", digits(edge).cast_signed() - offset);
        assert_one_in_each_bin(bins, |edge| text(edge).parse::<f64>().unwrap());
        assert_one_in_each_bin(bins, |edge| text(edge).parse::<f32>().unwrap());
        assert_one_in_each_bin(bins, |edge| Duration::from_millis(digits(edge)));
        assert_one_in_each_bin(bins, |edge| DurationIn::<Quectos>::from_millis(digits(edge)));
    }
    assert_one_in_each_bin(3, |edge| f64::from(edge) / 3.0);
    assert_one_in_each_bin(4, |edge| f64::from(edge) * std::f64::consts::FRAC_PI_4);
    assert_one_in_each_bin(2, |edge| (f64::from(edge) - 1.0) * f64::MAX);
}

#[test]
fn an_observation_just_below_an_edge_stays_below() {
    let mut histogram = Histogram::new(0.0, 0.1, 10);
    histogram.add(0.03_f64.next_down());
    assert_eq!(histogram.bins()[2], Bin { low: 0.02, high: 0.03, count: 1 });
}
