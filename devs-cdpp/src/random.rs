//! The random functions of CD++'s rules, under their CD++ names.
//!
//! Each gives [`UNDEFINED`] for arguments that describe no distribution.

use devs_core::random::Stream;
use rand_distr::{Beta, Binomial, ChiSquared, Distribution, FisherF, Gamma, Poisson};

use crate::{Real, UNDEFINED, math};

/// Spread evenly from 0 to 1.
#[inline]
pub fn random(rng: &mut Stream) -> Real {
    Real::new(rng.uniform())
}

/// -1 or 1.
#[inline]
pub fn randomsign(rng: &mut Stream) -> Real {
    Real::new(if rng.uniform() < 0.5 { -1.0 } else { 1.0 })
}

macro_rules! draws {
    ($($(#[$doc:meta])* $name:ident($($argument:ident),+; $rng:ident) = $draw:expr;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $name($($argument: impl Into<Real>,)+ rng: &mut Stream) -> Real {
            // Not generic, so a model's crate does not compile the samplers again.
            fn draw($($argument: f64,)+ $rng: &mut Stream) -> Option<f64> {
                if $($argument.is_nan())||+ { None } else { $draw }
            }
            draw($($argument.into().get(),)+ rng).map_or(UNDEFINED, Real::new)
        }
    )*};
}

draws! {
    /// Spread evenly from `low` to `high`.
    uniform(low, high; rng) = (low <= high).then(|| rng.between(low, high));
    /// A uniform draw from 0 to `n`, rounded. So 0 and `n` are half as likely as the others.
    randint(n; rng) = (n >= 0.0).then(|| rng.between(0.0, n).round_ties_even());
    /// The bell curve.
    normal(mean, deviation; rng) = (deviation >= 0.0).then(|| rng.normal(mean, deviation));
    /// Exponential, with this mean.
    exponential(mean; rng) = (mean >= 0.0).then(|| rng.exponential(mean));
    /// A count of independent rare events.
    poisson(mean; rng) = if mean == 0.0 { Some(0.0) } else { sample(Poisson::new(mean), rng) };
    /// The number of successes in so many trials.
    binomial(trials, chance; rng) = {
        let is_count = math::isint(Real::new(trials)) && (0.0..=MOST_TRIALS).contains(&trials);
        is_count.then(|| sample(Binomial::new(trials as u64, chance), rng))?.map(|n| n as f64)
    };
    /// Chi-squared, with so many degrees of freedom.
    chi(degrees; rng) = sample(ChiSquared::new(degrees), rng);
    /// Beta, whose mean is `a / (a + b)`.
    beta(a, b; rng) = sample(Beta::new(a, b), rng);
    /// Gamma, whose mean is `shape / rate`. CD++ takes the rate first.
    gamma(rate, shape; rng) = (rate > 0.0).then(|| sample(Gamma::new(shape, 1.0), rng))?.map(|x| x / rate);
    /// Fisher's F, with the degrees of freedom of its numerator and its denominator.
    f(above, below; rng) = sample(FisherF::new(above, below), rng);
}

/// The sampler computes with `f64`, which must hold every count.
const MOST_TRIALS: f64 = 1e15;

fn sample<T, E>(distribution: Result<impl Distribution<T>, E>, rng: &mut Stream) -> Option<T> {
    Some(distribution.ok()?.sample(rng))
}

#[cfg(test)]
mod tests {
    use super::*;

    const DRAWS: usize = 20_000;

    /// Compares the share of draws at or below each point with the distribution function there.
    #[track_caller]
    fn assert_distribution(draw: impl Fn(&mut Stream) -> Real, points: &[(f64, f64)]) {
        let mut rng = Stream::new(1, 0);
        let draws: Vec<_> = (0..DRAWS).map(|_| draw(&mut rng).get()).collect();
        for &(point, expected) in points {
            let share = draws.iter().filter(|&&x| x <= point).count() as f64 / DRAWS as f64;
            let error = (expected * (1.0 - expected) / DRAWS as f64).sqrt();
            assert!((share - expected).abs() <= 4.0 * error, "{share} at {point}, not {expected}");
        }
    }

    #[test]
    fn even_spreads() {
        assert_distribution(random, &[(0.0, 0.0), (0.1, 0.1), (0.6, 0.6), (1.0, 1.0)]);
        assert_distribution(|rng| uniform(-2.0, 6.0, rng), &[(-2.0, 0.0), (0.0, 0.25), (6.0, 1.0)]);
        assert_distribution(randomsign, &[(-1.01, 0.0), (-1.0, 0.5), (0.99, 0.5), (1.0, 1.0)]);
    }

    #[test]
    fn the_ends_of_randint_have_half_weight() {
        let points =
            [(-0.1, 0.0), (0.0, 0.125), (0.9, 0.125), (1.0, 0.375), (3.0, 0.875), (4.0, 1.0)];
        assert_distribution(|rng| randint(4.0, rng), &points);
    }

    #[test]
    fn continuous_distributions() {
        assert_distribution(
            |rng| normal(10.0, 2.0, rng),
            &[(8.0, 0.1587), (10.0, 0.5), (14.0, 0.9772)],
        );
        // 1 - exp(-x / 3)
        assert_distribution(
            |rng| exponential(3.0, rng),
            &[(0.0, 0.0), (3.0, 0.6321), (9.0, 0.9502)],
        );
        assert_distribution(|rng| chi(5.0, rng), &[(1.145, 0.05), (4.351, 0.5), (11.07, 0.95)]);
        // 6x² - 8x³ + 3x⁴
        assert_distribution(|rng| beta(2.0, 3.0, rng), &[(0.2, 0.1808), (0.5, 0.6875), (1.0, 1.0)]);
        // 1 - (1 + 4x) exp(-4x)
        assert_distribution(|rng| gamma(4.0, 2.0, rng), &[(0.25, 0.2642), (1.0, 0.9084)]);
        assert_distribution(|rng| f(5.0, 10.0, rng), &[(0.932, 0.5), (3.326, 0.95)]);
    }

    #[test]
    fn counts() {
        assert_distribution(
            |rng| poisson(2.0, rng),
            &[(0.0, 0.1353), (2.0, 0.6767), (4.0, 0.9473)],
        );
        let points = [(0.0, 81.0 / 256.0), (1.0, 189.0 / 256.0), (4.0, 1.0)];
        assert_distribution(|rng| binomial(4.0, 0.25, rng), &points);
        assert_distribution(|rng| poisson(0.0, rng), &[(0.0, 1.0)]);
    }

    #[test]
    fn arguments_that_describe_no_distribution_give_undefined() {
        let rng = &mut Stream::new(1, 0);
        let draws = [
            uniform(2.0, 1.0, rng),
            uniform(UNDEFINED, 1.0, rng),
            randint(-1.0, rng),
            normal(0.0, -1.0, rng),
            exponential(-1.0, rng),
            poisson(-1.0, rng),
            poisson(crate::INF, rng),
            binomial(2.5, 0.5, rng),
            binomial(2.0, 1.5, rng),
            chi(0.0, rng),
            beta(0.0, 1.0, rng),
            gamma(0.0, 1.0, rng),
            f(1.0, 0.0, rng),
        ];
        assert_eq!(draws, [UNDEFINED; 13]);
    }
}
