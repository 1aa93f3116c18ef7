//! A time or an amount that each job draws.

use alloc::vec::Vec;
use core::fmt;

use super::{Job, JobFn, plan::Checked};
use crate::{
    machinery::probe::{Lenient, accepts},
    message::{Message, ParseError, syntax::inside},
    random::{Distribution, Stream},
    save::{Save, Saving},
    statistics::Observation,
    time::{DurationIn, Nanos, TimeBase},
};

/// A time in seconds or an amount, drawn for each job.
///
/// | In `coupled!` | As text | Means |
/// |---|---|---|
/// | `Duration::from_mins(3)`, `2.5`, `2` | `3min`, `2.5` | the same for all |
/// | `Distribution::exponential(..)` | `exponential(3min)` | drawn alike for all |
/// | `[first, second]` | `[exponential(35min), 20min]` | by class, from distributions, durations or numbers |
/// | [`by_job(..)`](super::by_job) | | computed from the job |
///
/// Elsewhere, add `.into()`.
#[derive(Save, Clone, Debug, PartialEq)]
pub struct PerJob<A = (), B: TimeBase = Nanos>(Rule<A, B>);

#[derive(Save, Clone, Debug, PartialEq)]
enum Rule<A, B: TimeBase> {
    Same(Distribution),
    ByClass(Vec<Distribution>),
    ByJob(JobFn<A, B, f64>),
}

impl<A, B: TimeBase> PerJob<A, B> {
    fn constant(value: impl Observation) -> Self {
        Self::drawn(Distribution::constant(value.to_f64()))
    }

    fn drawn(distribution: Distribution) -> Self {
        Self(Rule::Same(distribution))
    }

    /// Refuses what is plainly wrong. Here and below, `name` is the parameter's.
    pub(super) fn check(&self, name: &str) -> Checked {
        ensure!(
            !matches!(&self.0, Rule::ByClass(list) if list.is_empty()),
            "`{name}` is an empty list; give a value for each class"
        );
        self.distributions().iter().try_for_each(|distribution| check_sign(name, distribution))
    }

    /// A trial draw for each class, to check before the run. The stream is left as it is.
    pub(super) fn samples(&self, rng: &Stream) -> impl Iterator<Item = f64> {
        let mut rng = rng.clone();
        self.distributions().iter().map(move |distribution| distribution.sample(&mut rng))
    }

    /// What it draws from, as far as that is known without a job.
    fn distributions(&self) -> &[Distribution] {
        match &self.0 {
            Rule::Same(distribution) => core::slice::from_ref(distribution),
            Rule::ByClass(distributions) => distributions,
            Rule::ByJob(_) => &[],
        }
    }

    #[inline(always)]
    pub(super) fn number(&self, name: &str, job: &Job<A, B>, rng: &mut Stream) -> Checked<f64> {
        let number = match &self.0 {
            Rule::Same(distribution) => distribution.sample(rng),
            Rule::ByClass(distributions) => of_class(name, distributions, job.class)?.sample(rng),
            Rule::ByJob(function) => function.call(job, rng),
        };
        ensure!(number >= 0.0, "`{name}` must be at least 0, but job {} drew {number}", job.id);
        Ok(number)
    }

    #[inline]
    pub(super) fn duration(
        &self,
        name: &str,
        job: &Job<A, B>,
        rng: &mut Stream,
    ) -> Checked<DurationIn<B>> {
        self.number(name, job, rng).map(DurationIn::from_draw)
    }
}

/// Refuses a distribution whose stated range goes below zero.
pub(super) fn check_sign(name: &str, distribution: &Distribution) -> Checked {
    ensure!(
        !distribution.states_a_negative(),
        "`{name}` cannot be negative, but it is {distribution}"
    );
    Ok(())
}

/// The entry for `class` in the parameter `name`.
#[inline]
pub(super) fn of_class<'a, T>(name: &str, entries: &'a [T], class: usize) -> Checked<&'a T> {
    let count = entries.len();
    ensure!(
        class < count,
        "a job of class {class} arrived, but `{name}` has entries for {count}, counted from class 0"
    );
    Ok(&entries[class])
}

fn by_class<A, B: TimeBase>(values: impl IntoIterator<Item: Into<Distribution>>) -> PerJob<A, B> {
    PerJob(Rule::ByClass(values.into_iter().map(Into::into).collect()))
}

macro_rules! conversions {
    ($([$($generics:tt)*] $from:ty: $convert:expr;)*) => {$(
        impl<$($generics)*, B: TimeBase> From<$from> for PerJob<A, B> {
            fn from(value: $from) -> Self {
                $convert(value)
            }
        }

        accepts!(impl[$($generics)*, B: TimeBase] $from => PerJob<A, B>: PerJob::from;);
    )*};
}

conversions! {
    [A] DurationIn<B>: PerJob::constant;
    [A] f64: PerJob::constant;
    [A] usize: PerJob::constant;
    [A] Distribution: PerJob::drawn;
    [A, D: Into<Distribution>, const N: usize] [D; N]: by_class;
    [A, D: Into<Distribution>] Vec<D>: by_class;
    [A: 'static, R: Observation + 'static] JobFn<A, B, R>:
        |function| PerJob(Rule::ByJob(JobFn::numeric(function)));
}

impl<A, B: TimeBase> Lenient for PerJob<A, B> {}

#[diagnostic::do_not_recommend]
impl<A: Message, B: TimeBase> Message for PerJob<A, B> {
    const SAVING: Saving<Self> = Saving::OF_SAVE;

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Rule::Same(distribution) => distribution.show(f),
            Rule::ByClass(distributions) => distributions.show(f),
            Rule::ByJob(function) => function.show(f),
        }
    }

    fn parse(text: &str) -> Result<Self, ParseError> {
        match inside(text, '[', ']') {
            Some(_) => Vec::<Distribution>::parse(text).map(by_class),
            None => Distribution::parse(text).map(Self::drawn),
        }
    }
}
