//! A distribution as a value: made in code or read from text.

use alloc::format;
use alloc::sync::Arc;
use core::fmt;
use core::str::FromStr;

use super::family::Family;
use super::quantity::Sealed;
use super::{Quantity, Stream};
use crate::message::{Message, ParseError, Quoted, Shown};
use crate::time::{DurationIn, TimeBase, parse_seconds};
use crate::{
    message::syntax::{inside, parts, split_name, write_list},
    save::{Save, Saving},
};

/// A probability distribution. As a delay, its unit is the second.
///
/// Its text is the call that makes it, where a time may carry a unit; a lone number or time is a
/// constant. The constructors take a duration wherever the text takes a time, and panic on
/// parameters that parsing would refuse.
///
/// ```
/// use devs_core::random::{Distribution, Stream};
/// use devs_core::time::Duration;
///
/// let service: Distribution = "uniform(30s, 2min)".parse().unwrap();
/// assert_eq!(service, Distribution::uniform(30.0, Duration::from_mins(2)));
/// let delay: Duration = service.duration(&mut Stream::new(1, 0));
/// assert!(delay >= Duration::from_secs(30));
/// ```
#[derive(Save, Clone, PartialEq)]
pub struct Distribution {
    family: Family,
    parameters: Arc<[f64]>,
}

macro_rules! constructors {
    ($($(#[$doc:meta])* $family:ident: $name:ident($($parameter:ident: $type:ty),*);)*) => {$(
        $(#[$doc])*
        #[track_caller]
        pub fn $name($($parameter: $type),*) -> Self {
            Self::new(Family::$family, [$($parameter.to_number()),*].into())
        }
    )*};
}

impl Distribution {
    constructors! {
        /// Always `value`, which may be infinite. It draws nothing from the stream.
        Constant: constant(value: impl Quantity);
        /// Spread evenly from `low` to `high`.
        Uniform: uniform(low: impl Quantity, high: impl Quantity);
        /// The gaps of a Poisson process whose rate is `1 / mean`. An infinite mean gives infinity.
        Exponential: exponential(mean: impl Quantity);
        /// The bell curve. It can be negative, so for a delay use `positive_normal`.
        Normal: normal(mean: impl Quantity, std_dev: impl Quantity);
        /// A normal draw, repeated while it is negative. That raises the mean above `mean`.
        PositiveNormal: positive_normal(mean: impl Quantity, std_dev: impl Quantity);
        /// Log-normal, by the mean and standard deviation of the draws, not of their logarithms.
        LogNormal: log_normal(mean: impl Quantity, std_dev: impl Quantity);
        /// From `low` to `high`, and most often near `mode`.
        Triangular: triangular(low: impl Quantity, mode: impl Quantity, high: impl Quantity);
        /// Gamma, whose mean is `shape * scale`.
        Gamma: gamma(shape: f64, scale: impl Quantity);
        /// Weibull: a lifetime whose hazard grows if `shape` is above 1.
        Weibull: weibull(shape: f64, scale: impl Quantity);
        /// Pareto: a heavy tail from `scale` upwards.
        Pareto: pareto(shape: f64, scale: impl Quantity);
        /// A count of independent rare events.
        Poisson: poisson(mean: f64);
        /// The number of failures before the first success.
        Geometric: geometric(chance: f64);
    }

    /// The sum of so many exponential stages, with this mean in total.
    #[track_caller]
    pub fn erlang(stages: u32, mean: impl Quantity) -> Self {
        Self::new(Family::Erlang, [stages.into(), mean.to_number()].into())
    }

    /// The number of successes in so many trials.
    #[track_caller]
    pub fn binomial(trials: u32, chance: f64) -> Self {
        Self::new(Family::Binomial, [trials.into(), chance].into())
    }

    /// One of these observed values, each as likely as another.
    #[track_caller]
    pub fn empirical(values: impl IntoIterator<Item = impl Quantity>) -> Self {
        Self::new(Family::Empirical, values.into_iter().map(Sealed::to_number).collect())
    }

    #[track_caller]
    fn new(family: Family, parameters: Arc<[f64]>) -> Self {
        let distribution = Self { family, parameters };
        if let Some(rule) = family.broken_rule(&distribution.parameters) {
            panic!("expected {rule}, found `{distribution}`");
        }
        distribution
    }

    /// Draws a number.
    #[inline]
    pub fn sample(&self, rng: &mut Stream) -> f64 {
        match (self.family, &*self.parameters) {
            (Family::Constant, &[value]) => value,
            (Family::Exponential, &[mean]) => rng.exponential(mean),
            (Family::Uniform, &[low, high]) => rng.between(low, high),
            (family, parameters) => family.sample(parameters, rng).expect("checked when made"),
        }
    }

    /// Draws a number of seconds, and rounds it to the nearest tick. A draw beyond the range of
    /// the time base is infinity: what it delays never happens.
    ///
    /// # Panics
    /// If the draw is negative.
    #[inline]
    #[track_caller]
    pub fn duration<B: TimeBase>(&self, rng: &mut Stream) -> DurationIn<B> {
        let seconds = self.sample(rng);
        if seconds < 0.0 {
            self.negative_delay(seconds);
        }
        DurationIn::from_draw(seconds)
    }

    /// Whether one of its parameters is a value that it can draw, and is below zero.
    pub(crate) fn states_a_negative(&self) -> bool {
        use Family::{Constant, Empirical, Normal, Triangular, Uniform};
        matches!(self.family, Constant | Uniform | Normal | Triangular | Empirical)
            && self.parameters.iter().any(|&value| value < 0.0)
    }

    #[cold]
    #[track_caller]
    fn negative_delay(&self, seconds: f64) -> ! {
        let hint = if self.family == Family::Normal { "; use `positive_normal`" } else { "" };
        panic!("a delay cannot be negative, but `{self}` gave {seconds}s{hint}")
    }
}

impl<B: TimeBase> From<DurationIn<B>> for Distribution {
    fn from(delay: DurationIn<B>) -> Self {
        Self::constant(delay)
    }
}

impl From<f64> for Distribution {
    fn from(value: f64) -> Self {
        Self::constant(value)
    }
}

impl From<usize> for Distribution {
    fn from(count: usize) -> Self {
        Self::constant(count as f64)
    }
}

/// The constant 0.
impl Default for Distribution {
    fn default() -> Self {
        Self::constant(0.0)
    }
}

impl fmt::Display for Distribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.family.form().0)?;
        write_list(f, ["(", ")"], self.parameters.iter().map(Shown))
    }
}

impl fmt::Debug for Distribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// `exp` is short for `exponential`, and underscores and letter case do not matter.
fn family_named(name: &str) -> Option<Family> {
    let plain = |name: &str| name.replace('_', "").to_ascii_lowercase();
    let name = plain(name);
    let named = Family::ALL.into_iter().find(|family| plain(family.form().0) == name);
    named.or((name == "exp").then_some(Family::Exponential))
}

impl FromStr for Distribution {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let unknown = || {
            // Not `join`, which takes the compiler seconds to unroll for a constant list.
            let names = || Family::ALL.iter().map(|family| family.form().0);
            let names = fmt::from_fn(|f| write_list(f, ["", ""], names()));
            ParseError::new(format!(
                "{} is not a distribution; write a value such as `2s`, or a call such as \
                 `exponential(2s)` of one of {names}",
                Quoted(text)
            ))
        };
        let (name, rest) = split_name(text);
        let (family, texts) = match inside(rest, '(', ')') {
            Some(arguments) => (family_named(name).ok_or_else(unknown)?, parts(arguments)?),
            None if f64::parse(text).is_ok() || parse_seconds(text).is_some() => {
                (Family::Constant, alloc::vec![text])
            }
            None => return Err(unknown()),
        };
        let parameters = texts.iter().enumerate().map(|(index, text)| match f64::parse(text) {
            Err(_) if family.is_measured(index) => {
                parse_seconds(text).ok_or_else(|| ParseError::expected("a number or a time", text))
            }
            number => number,
        });
        let parameters: Arc<[f64]> = parameters.collect::<Result<_, _>>()?;
        match family.broken_rule(&parameters) {
            Some(rule) => Err(ParseError::expected(rule, text)),
            None => Ok(Self { family, parameters }),
        }
    }
}

#[diagnostic::do_not_recommend]
impl Message for Distribution {
    const SAVING: Saving<Self> = Saving::OF_SAVE;

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }

    fn parse(text: &str) -> Result<Self, ParseError> {
        text.parse()
    }
}
