//! Streams, which must never change, and distributions against their textbook moments.

use std::collections::HashSet;
use std::f64::consts::PI;

use devs_core::random::{Distribution, Stream};
use devs_core::statistics::Tally;
use devs_core::time::{Duration, DurationIn, Femtos, Years};
use rand::RngCore;

use crate::{assert_near, assert_panics, assert_text, refusal};

fn first_two(mut stream: Stream) -> [u64; 2] {
    [stream.next_u64(), stream.next_u64()]
}

/// The values come from a separate implementation, in Python, of SplitMix64, xoshiro256++ and the
/// exponential ziggurat. If they change, so does every result that users have published.
#[test]
fn the_streams_are_frozen() {
    let root = || Stream::new(7, 0);
    for (stream, expected) in [
        (Stream::new(0, 0), [0x3ed1_653f_0682_083a, 0x852c_ecd8_e741_8ff7]),
        (root(), [0x523a_d842_0c17_588d, 0x515e_1f71_db21_205f]),
        (Stream::new(7, 1), [0xf4cb_fcaa_6891_bd20, 0x7deb_3da0_07d6_bbfc]),
        (root().fork("teller"), [0x2932_bd97_6a46_0788, 0xf738_ae0d_997c_b9c8]),
        (root().fork("cells").fork_index(3), [0x3ef2_44fe_c042_d3c6, 0xbc42_e0b3_0794_4cd3]),
    ] {
        assert_eq!(first_two(stream), expected);
    }
    let (mut uniform, mut below, mut exponential) = (root(), root(), root());
    for expected in [
        (0.32121039974671584, 321, 0.48582200839226686),
        (0.3178424504250228, 317, 0.676142326210453),
        (0.004719538593097372, 4, 0.00989446646464931),
    ] {
        assert_eq!((uniform.uniform(), below.below(1000)), (expected.0, expected.1));
        assert_near(exponential.exponential(1.0), expected.2, 1e-12);
    }
}

#[test]
fn a_stream_prints_as_in_the_first_release() {
    let text = "Stream { generator: Xoshiro256PlusPlus { s: [6301985355436268297, \
        11240987831504082782, 17305543337887993434, 13711005190187217837] }, \
        key: 16860738450190168606 }";
    assert_eq!(format!("{:?}", Stream::new(1, 1)), text);
}

#[test]
fn a_fork_ignores_earlier_draws() {
    let mut stream = Stream::new(1, 2);
    let before = (stream.fork("a"), stream.fork_index(0));
    stream.uniform();
    assert_eq!((stream.fork("a"), stream.fork_index(0)), before);
}

#[test]
fn places_that_look_alike_get_different_streams() {
    let mut streams = Vec::new();
    for root in (0..400).map(|n| Stream::new(n / 20, n % 20)) {
        streams.extend([root.fork("ab"), root.fork("ba"), root.fork("a").fork("b"), root.fork("")]);
        streams.extend([root.fork("a"), root.fork_index(97), root.fork_index(0)]);
        streams.extend([root.fork_index(0).fork_index(1), root.fork_index(1).fork_index(0), root]);
    }
    assert_eq!(streams.into_iter().map(first_two).collect::<HashSet<_>>().len(), 4000);
}

const DRAWS: usize = 20_000;

/// The mean within four standard errors, and the variance within 10%.
#[track_caller]
fn assert_moments(mean: f64, variance: f64, mut draw: impl FnMut(&mut Stream) -> f64) {
    let (mut rng, mut tally) = (Stream::new(8, 0), Tally::new());
    (0..DRAWS).for_each(|_| tally.add(draw(&mut rng)));
    assert_near(tally.mean(), mean, 4.0 * (variance / DRAWS as f64).sqrt());
    assert_near(tally.variance(), variance, 0.1 * variance);
}

#[test]
fn each_distribution_has_its_moments_and_its_text() {
    use Distribution as D;
    for (distribution, text, mean, variance) in [
        (D::constant(2.0), "constant(2)", 2.0, 0.0),
        (D::uniform(1.0, 4.0), "uniform(1, 4)", 2.5, 0.75),
        (D::exponential(3.0), "exponential(3)", 3.0, 9.0),
        (D::normal(-1.0, 2.0), "normal(-1, 2)", -1.0, 4.0),
        (D::positive_normal(0.0, 1.0), "positive_normal(0, 1)", (2.0 / PI).sqrt(), 1.0 - 2.0 / PI),
        (D::log_normal(4.0, 2.0), "log_normal(4, 2)", 4.0, 4.0),
        (D::triangular(0.0, 1.0, 5.0), "triangular(0, 1, 5)", 2.0, 21.0 / 18.0),
        (D::erlang(4, 6.0), "erlang(4, 6)", 6.0, 9.0),
        (D::gamma(0.5, 4.0), "gamma(0.5, 4)", 2.0, 8.0),
        (D::weibull(2.0, 2.0), "weibull(2, 2)", PI.sqrt(), 4.0 - PI),
        (D::pareto(10.0, 9.0), "pareto(10, 9)", 10.0, 1.25),
        (D::poisson(30.0), "poisson(30)", 30.0, 30.0),
        (D::binomial(10, 0.2), "binomial(10, 0.2)", 2.0, 1.6),
        (D::geometric(0.25), "geometric(0.25)", 3.0, 12.0),
        (D::empirical([1.0, 1.0, 4.0]), "empirical(1, 1, 4)", 2.0, 2.0),
    ] {
        assert_text(&distribution, text);
        assert_moments(mean, variance, |rng| distribution.sample(rng));
    }
}

#[test]
fn the_choices_of_a_stream_are_fair() {
    assert_moments(0.3, 0.21, |rng| rng.chance(0.3).into());
    assert_moments(2.5, 35.0 / 12.0, |rng| rng.below(6).into());
    assert_moments(1.5, 0.75, |rng| rng.weighted(&[1.0, 0.0, 3.0, 0.0]) as f64);
    // Without rejection, multiples of three would be half of these draws.
    assert_moments(1.0 / 3.0, 2.0 / 9.0, |rng| rng.below(3_u64 << 62).is_multiple_of(3).into());
    assert_moments(1.0 / 6.0, 5.0 / 36.0, |rng| {
        let mut items = [0, 1, 2];
        rng.shuffle(&mut items);
        (items == [0, 1, 2]).into()
    });
}

#[test]
fn a_distribution_reads_times_and_rounds_to_any_base() {
    let read = |text: &str| text.parse::<Distribution>().unwrap();
    assert_eq!(read(" Exp( 1.5 min )"), Distribution::exponential(90.0));
    assert_eq!(read("lognormal(300ms, 0.1)"), Distribution::log_normal(0.3, 0.1));
    let rng = &mut Stream::new(0, 0);
    assert_eq!(read("inf").duration(rng), Duration::INFINITY);
    assert_eq!(read("0.7ps").duration(rng), DurationIn::<Femtos>::from_ticks(700));
    assert_eq!(read("3kyr").duration(rng), DurationIn::<Years>::from_ticks(3000));
}

#[test]
fn bad_parameters_are_refused_with_the_rule() {
    let refused = refusal::<Distribution>;
    assert_eq!(
        refused("uniform(3, 1)"),
        "expected `uniform(low, high)` with low <= high, found `uniform(3, 1)`"
    );
    assert!(refused("expo(1)").contains("one of constant, uniform, exponential"));
    assert_eq!(refused("gamma(2s, 1s)"), "expected a number, found `2s`");
    for text in ["", "NaN", "exponential", "exp()", "exp(0)", "exp(1, 2)", "erlang(1.5, 1)"] {
        refused(text);
    }
    let rng = &mut Stream::new(0, 0);
    assert_panics("mean > 0", || Distribution::exponential(-1.0));
    assert_panics("`positive_normal`", || Distribution::normal(-9.0, 1.0).duration::<Years>(rng));
    assert_panics("from 0 to 1", || rng.chance(1.5));
    assert_panics("to choose from", || rng.below(0));
    assert_panics("not all 0", || rng.weighted(&[0.0]));
}

#[test]
fn every_accepted_distribution_can_be_drawn_from() {
    let names = "uniform exp normal positive_normal log_normal triangular erlang gamma weibull \
                 pareto poisson binomial geometric";
    let names: Vec<_> = names.split(' ').collect();
    let extremes =
        ["0", "1e-70", "1e-15", "0.5", "1", "1e15", "1e70", "-1e70", "1e300", "inf", "NaN"];
    let rng = &mut Stream::new(9, 0);
    for _ in 0..20_000 {
        let parameters: Vec<_> =
            (0..=rng.below(3)).map(|_| *rng.choose(&extremes).unwrap()).collect();
        let text = format!("{}({})", rng.choose(&names).unwrap(), parameters.join(","));
        if let Ok(distribution) = text.parse::<Distribution>() {
            assert!(!distribution.sample(rng).is_nan(), "{text}");
        }
    }
}

#[test]
fn a_duration_draws_as_its_seconds_do() {
    let (mut numbers, mut durations) = (Stream::new(3, 0), Stream::new(3, 0));
    let (minute, second) = (Duration::from_mins(1), Duration::from_secs(1));
    assert_eq!(
        [numbers.exponential(60.0), numbers.between(1.0, 60.0), numbers.normal(60.0, 1.0)]
            .map(Duration::from_secs_f64),
        [
            durations.exponential(minute),
            durations.between(second, minute),
            durations.normal(minute, second)
        ]
    );
    assert_eq!(Distribution::erlang(3, minute), "erlang(3, 60)".parse().unwrap());
    assert_eq!(Distribution::empirical([second, minute]), "empirical(1, 60)".parse().unwrap());
}

#[test]
fn a_delay_beyond_the_range_of_time_is_never() {
    let rng = &mut Stream::new(4, 0);
    let beyond = "1e12; uniform(1e12, 1e13); exp(1e30); normal(1e12, 1); positive_normal(1e12, 1); \
                  log_normal(1e12, 1); triangular(1e12, 2e12, 3e12); erlang(2, 1e30); \
                  gamma(2, 1e30); weibull(2, 1e30); pareto(2, 1e12); poisson(1e12); \
                  binomial(1e13, 0.5); geometric(1e-15); empirical(1e12)";
    let at_rate_zero = "exp(inf); erlang(2, inf); gamma(1e-9, inf); weibull(1e-9, inf); \
                        pareto(2, inf); normal(inf, 1); log_normal(inf, 1); empirical(inf)";
    for text in beyond.split(';').chain(at_rate_zero.split(';')) {
        let delay: Duration = text.parse::<Distribution>().unwrap().duration(rng);
        assert_eq!(delay, Duration::INFINITY, "{text}");
    }
    // With a mean as long as all of time, a share of 1/e lies beyond it.
    let (longest, share) = (Duration::from_ticks(u64::MAX - 1), (-1.0_f64).exp());
    assert_moments(share, share * (1.0 - share), |rng| {
        (rng.exponential(longest) == Duration::INFINITY).into()
    });
}

#[test]
fn no_events_are_expected_and_none_come() {
    assert_moments(0.0, 0.0, |rng| Distribution::poisson(0.0).sample(rng));
}
