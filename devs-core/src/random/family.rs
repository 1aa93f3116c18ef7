//! The families of distributions: their names, parameters, limits and draws.

use alloc::format;
use alloc::string::String;

use rand_distr::{Binomial, Distribution, Gamma, Geometric, Poisson, Triangular};

use super::Stream;
use crate::save::Save;

#[derive(Save, Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Family {
    Constant,
    Uniform,
    Exponential,
    Normal,
    PositiveNormal,
    LogNormal,
    Triangular,
    Erlang,
    Gamma,
    Weibull,
    Pareto,
    Poisson,
    Binomial,
    Geometric,
    Empirical,
}

/// Whole numbers up to here are exact as floats, and within what the samplers accept.
const MOST_EVENTS: f64 = 1e15;

impl Family {
    pub(super) const ALL: [Self; 15] = [
        Self::Constant,
        Self::Uniform,
        Self::Exponential,
        Self::Normal,
        Self::PositiveNormal,
        Self::LogNormal,
        Self::Triangular,
        Self::Erlang,
        Self::Gamma,
        Self::Weibull,
        Self::Pareto,
        Self::Poisson,
        Self::Binomial,
        Self::Geometric,
        Self::Empirical,
    ];

    /// The name, the parameters, and what they must satisfy.
    pub(super) fn form(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Constant => ("constant", "value", "a value"),
            Self::Uniform => ("uniform", "low, high", "low <= high"),
            Self::Exponential => ("exponential", "mean", "mean > 0"),
            Self::Normal => ("normal", "mean, std_dev", "std_dev >= 0"),
            Self::PositiveNormal => ("positive_normal", "mean, std_dev", "both >= 0"),
            Self::LogNormal => ("log_normal", "mean, std_dev", "mean > 0 and std_dev >= 0"),
            Self::Triangular => ("triangular", "low, mode, high", "low <= mode <= high"),
            Self::Erlang => ("erlang", "stages, mean", "whole stages >= 1 and mean > 0"),
            Self::Gamma => ("gamma", "shape, scale", "both > 0"),
            Self::Weibull => ("weibull", "shape, scale", "both > 0"),
            Self::Pareto => ("pareto", "shape, scale", "both > 0"),
            Self::Poisson => ("poisson", "mean", "0 <= mean <= 1e15"),
            Self::Binomial => {
                ("binomial", "trials, chance", "whole trials up to 1e15 and 0 <= chance <= 1")
            }
            Self::Geometric => ("geometric", "chance", "1e-15 <= chance <= 1"),
            Self::Empirical => ("empirical", "value, ..", "at least one value"),
        }
    }

    /// Whether this parameter is in the unit of the draws, and so may be written as a time.
    pub(super) fn is_measured(self, parameter: usize) -> bool {
        match self {
            Self::Erlang | Self::Gamma | Self::Weibull | Self::Pareto => parameter > 0,
            Self::Poisson | Self::Binomial | Self::Geometric => false,
            _ => true,
        }
    }

    /// Whether this parameter may be infinite, as `1 / rate` is for a rate of zero.
    fn may_be_infinite(self, parameter: usize) -> bool {
        match self {
            Self::Constant | Self::Exponential | Self::Empirical => true,
            Self::Normal | Self::PositiveNormal | Self::LogNormal => parameter == 0,
            Self::Erlang | Self::Gamma | Self::Weibull | Self::Pareto => parameter == 1,
            _ => false,
        }
    }

    /// The rule that the parameters break, if any.
    pub(super) fn broken_rule(self, parameters: &[f64]) -> Option<String> {
        let (name, names, limits) = self.form();
        // Within these sizes, no product or ratio in a sampler leaves the range of a float.
        let is_moderate = |(parameter, &value): (usize, &f64)| {
            let is_never = value == f64::INFINITY && self.may_be_infinite(parameter);
            is_never || value == 0.0 || (1e-70..=1e70).contains(&value.abs())
        };
        if !self.accepts(parameters) {
            Some(format!("`{name}({names})` with {limits}"))
        } else if self != Self::Constant && !parameters.iter().enumerate().all(is_moderate) {
            Some("parameters that are 0 or from 1e-70 to 1e70 in size".into())
        } else {
            None
        }
    }

    fn accepts(self, parameters: &[f64]) -> bool {
        let is_count = |n: f64| (0.0..=MOST_EVENTS).contains(&n) && libm::trunc(n) == n;
        match (self, parameters) {
            (Self::Constant, &[value]) => value > f64::NEG_INFINITY,
            (Self::Uniform, &[low, high]) => low <= high,
            (Self::Exponential, &[mean]) => mean > 0.0,
            (Self::Normal, &[_, std_dev]) => std_dev >= 0.0,
            (Self::PositiveNormal, &[mean, std_dev]) => mean >= 0.0 && std_dev >= 0.0,
            (Self::LogNormal, &[mean, std_dev]) => mean > 0.0 && std_dev >= 0.0,
            (Self::Triangular, &[low, mode, high]) => low <= mode && mode <= high,
            (Self::Erlang, &[stages, mean]) => is_count(stages) && stages >= 1.0 && mean > 0.0,
            (Self::Gamma | Self::Weibull | Self::Pareto, &[shape, scale]) => shape.min(scale) > 0.0,
            (Self::Poisson, &[mean]) => (0.0..=MOST_EVENTS).contains(&mean),
            (Self::Binomial, &[trials, chance]) => {
                is_count(trials) && (0.0..=1.0).contains(&chance)
            }
            (Self::Geometric, &[chance]) => (1.0 / MOST_EVENTS..=1.0).contains(&chance),
            (Self::Empirical, values) => !values.is_empty(),
            _ => false,
        }
    }

    /// `None` only for parameters that the family does not accept.
    pub(super) fn sample(self, parameters: &[f64], rng: &mut Stream) -> Option<f64> {
        Some(match (self, parameters) {
            (Self::Constant, &[value]) => value,
            (Self::Uniform, &[low, high]) => rng.between(low, high),
            (Self::Exponential, &[mean]) => rng.exponential(mean),
            (Self::Normal, &[mean, std_dev]) => rng.normal(mean, std_dev),
            (Self::PositiveNormal, &[mean, std_dev]) => {
                core::iter::repeat_with(|| rng.normal(mean, std_dev)).find(|&draw| draw >= 0.0)?
            }
            (Self::LogNormal, &[mean, std_dev]) => {
                let variance = libm::log1p((std_dev / mean) * (std_dev / mean));
                mean * libm::exp(rng.normal(-variance / 2.0, libm::sqrt(variance)))
            }
            (Self::Triangular, &[low, mode, high]) => {
                Triangular::new(low, high, mode).ok()?.sample(rng)
            }
            // A draw that underflows to zero would make the product NaN.
            (Self::Erlang | Self::Gamma | Self::Weibull, &[_, f64::INFINITY]) => f64::INFINITY,
            (Self::Erlang, &[stages, mean]) => {
                Gamma::new(stages, 1.0).ok()?.sample(rng) * mean / stages
            }
            (Self::Gamma, &[shape, scale]) => Gamma::new(shape, 1.0).ok()?.sample(rng) * scale,
            (Self::Weibull, &[shape, scale]) => {
                scale * libm::pow(rng.exponential(1.0), 1.0 / shape)
            }
            (Self::Pareto, &[shape, scale]) => scale * libm::exp(rng.exponential(1.0 / shape)),
            (Self::Poisson, &[0.0]) => 0.0,
            (Self::Poisson, &[mean]) => Poisson::new(mean).ok()?.sample(rng),
            (Self::Binomial, &[trials, chance]) => {
                Binomial::new(trials as u64, chance).ok()?.sample(rng) as f64
            }
            (Self::Geometric, &[chance]) => Geometric::new(chance).ok()?.sample(rng) as f64,
            (Self::Empirical, values) => *rng.choose(values)?,
            _ => return None,
        })
    }
}
