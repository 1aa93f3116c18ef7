//! Who goes next.

use alloc::vec::Vec;

use super::{
    Job, JobFn,
    line::{Line, Rank},
    per_job::of_class,
    plan::Checked,
};
use crate::{
    Message,
    machinery::probe::{Lenient, accepts},
    random::Stream,
    statistics::Observation,
    time::{Nanos, TimeBase},
};

/// The order in which waiting jobs are taken. Jobs of equal rank go in order of arrival.
#[derive(Message, Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Order<A = (), B: TimeBase = Nanos> {
    /// The job that came first.
    FirstIn,
    /// The job that came last.
    LastIn,
    /// Any job, each as likely as another.
    Random,
    /// The lowest class: class 0 goes before class 1.
    Priority,
    /// The lowest rank, from this list of one for each class. Classes may share a rank.
    Ranks(Vec<i64>),
    /// The job that needs least: the shortest service, or the fewest units of a resource.
    Smallest,
    /// The job for which a function gives the lowest number or time. Write `order: by_job(..)`.
    ByJob(JobFn<A, B, f64>),
}

impl<A, B: TimeBase> Order<A, B> {
    pub(super) fn line(&self) -> Checked<Line> {
        ensure!(
            !matches!(self, Self::Ranks(ranks) if ranks.is_empty()),
            "`order` has an empty list of ranks; give one for each class"
        );
        Ok(match self {
            Self::FirstIn => Line::InTurn(Default::default()),
            Self::Random => Line::Random(Default::default()),
            _ => Line::Ranked(Default::default()),
        })
    }

    /// The rank of the job that came as `number`, and needs so much.
    #[inline]
    pub(super) fn rank(
        &self,
        job: &Job<A, B>,
        number: u64,
        need: impl Observation,
        rng: &mut Stream,
    ) -> Checked<Rank> {
        match self {
            Self::FirstIn | Self::Random => Ok(0),
            Self::LastIn => Ok(-number.cast_signed()),
            Self::Priority => Ok(job.class as Rank),
            Self::Ranks(ranks) => of_class("order", ranks, job.class).copied(),
            Self::Smallest => rank_of(need.to_f64()),
            Self::ByJob(function) => rank_of(function.call(job, rng)),
        }
    }
}

/// An integer that is ordered as the number is.
fn rank_of(number: f64) -> Checked<Rank> {
    ensure!(!number.is_nan(), "`order` gave a job the rank NaN");
    let size = number.abs().to_bits().cast_signed();
    Ok(if number < 0.0 { -size } else { size })
}

impl<A: 'static, B: TimeBase, R: Observation + 'static> From<JobFn<A, B, R>> for Order<A, B> {
    fn from(function: JobFn<A, B, R>) -> Self {
        Self::ByJob(function.numeric())
    }
}

impl<A, B: TimeBase> Lenient for Order<A, B> {}

accepts! {
    impl[A: 'static, B: TimeBase, R: Observation + 'static]
        JobFn<A, B, R> => Order<A, B>: Order::from;
}
