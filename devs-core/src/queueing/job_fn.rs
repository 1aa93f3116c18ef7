//! A function of a job, as a parameter.

use alloc::sync::Arc;
use core::fmt;

use super::Job;
use crate::{
    message::{Message, ParseError},
    random::Stream,
    save::{Layout, Reader, Save, SaveError, Saving, Writer},
    statistics::Observation,
    time::TimeBase,
};

/// Makes a parameter depend on each job: its service time, its rank, its way or its data.
///
/// Name the job's type, as in `by_job(|job: &Job<Parcel>, _| job.data.weight)`. The second argument
/// is the random stream that the block keeps for this purpose. Write `move` before a function that
/// uses a parameter of the coupled model.
pub fn by_job<A, B: TimeBase, R>(
    function: impl Fn(&Job<A, B>, &mut Stream) -> R + Send + Sync + 'static,
) -> JobFn<A, B, R> {
    JobFn(Arc::new(function))
}

/// What [`by_job`] returns. It has no text form.
pub struct JobFn<A, B: TimeBase, R>(Arc<Function<A, B, R>>);

type Function<A, B, R> = dyn Fn(&Job<A, B>, &mut Stream) -> R + Send + Sync;

impl<A, B: TimeBase, R> JobFn<A, B, R> {
    #[inline]
    pub(super) fn call(&self, job: &Job<A, B>, rng: &mut Stream) -> R {
        self.0(job, rng)
    }

    /// The same function, with its result as a number. A time counts seconds.
    pub(super) fn numeric(self) -> JobFn<A, B, f64>
    where
        A: 'static,
        R: Observation + 'static,
    {
        by_job(move |job, rng| self.call(job, rng).to_f64())
    }
}

impl<A, B: TimeBase, R> Clone for JobFn<A, B, R> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// Equal only to its own clones.
impl<A, B: TimeBase, R> PartialEq for JobFn<A, B, R> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<A, B: TimeBase, R> fmt::Debug for JobFn<A, B, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.show(f)
    }
}

#[diagnostic::do_not_recommend]
impl<A, B: TimeBase, R> Message for JobFn<A, B, R> {
    const SAVING: Saving<Self> = Saving::OF_SAVE;

    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<function>")
    }

    fn parse(_: &str) -> Result<Self, ParseError> {
        Err(ParseError::new("a function of the job cannot be read from text; use `by_job` in code"))
    }
}

/// No block changes a function that it was given, so a restored one keeps that of its construction.
impl<A, B: TimeBase, R> Save for JobFn<A, B, R> {
    fn save(&self, _: &mut Writer) {}

    fn load(_: &mut Reader<'_>) -> Result<Self, SaveError> {
        Err(SaveError::new("it was a function of the job, and is now something else"))
    }

    fn layout(layout: &mut Layout) {
        layout.of_parts("JobFn", &[]);
    }
}
