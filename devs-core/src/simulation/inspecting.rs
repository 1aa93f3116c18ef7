//! Statistics and records.

use alloc::{string::String, vec::Vec};
use core::{cell::Cell, mem};

use super::{Cause, Outcome, Simulation};
use crate::{
    Error, Model,
    context::Record,
    machinery::{
        base::{Place, catch_panic},
        kernel::{Reading, Survey},
    },
    observe::Observer,
    statistics::{Statistic, Summary, origin::with_origin},
    time::TimeIn,
};

impl<M: Model, O: Observer<M::Base>> Simulation<M, O> {
    /// The model's statistics as they stand now, each in a field of its name. Reading them changes
    /// nothing.
    ///
    /// # Errors
    /// If a statistic panics.
    pub fn statistics(&self) -> Result<M::Statistics, Error<M::Base>> {
        self.inspect(|inspector| inspector.statistics())
    }

    /// The [`statistics`](Self::statistics) as a list of names and values. Every value is missing
    /// if the run [ended in its warm-up](Self::ended_in_warm_up).
    ///
    /// # Errors
    /// If a statistic panics.
    pub fn summary(&self) -> Result<Summary, Error<M::Base>> {
        self.inspect(|inspector| inspector.summary())
    }

    /// The statistics of the components whose paths are wanted, under names such as
    /// `tills[2].wait.mean`. Otherwise it is like [`summary`](Self::summary).
    ///
    /// # Errors
    /// If a statistic panics.
    pub fn inner_summary(
        &self,
        is_wanted: &dyn Fn(&str) -> bool,
    ) -> Result<Summary, Error<M::Base>> {
        self.inspect(|inspector| inspector.inner_summary(is_wanted))
    }

    fn inspect<T>(&self, look: impl FnOnce(&Inspector<'_, M>) -> T) -> T {
        let (model, state, culprit) = (&*self.model, &*self.state, &Cell::new(None));
        let (since, ended_in_warm_up) = (self.measuring.since, self.ended_in_warm_up());
        self.kernel.read(culprit, |reading| {
            look(&Inspector { model, state, reading, culprit, since, ended_in_warm_up })
        })
    }

    /// Says whether to keep, from now on, what models give to
    /// [`Context::record`](crate::Context::record). [`Builder::record`](crate::Builder::record)
    /// keeps it from the start.
    pub fn set_recording(&mut self, is_recording: bool) {
        self.kernel.is_recording = is_recording;
    }

    /// The records since the last call, in order of time. At one time, the order among different
    /// models may depend on whether there is an observer.
    pub fn take_records(&mut self) -> Vec<Record<M::Base>> {
        mem::take(&mut self.kernel.records)
    }
}

/// Reads statistics. It does not know the observer, so all simulations of a model share its code.
struct Inspector<'a, M: Model> {
    model: &'a M,
    state: &'a M::State,
    reading: &'a Reading<'a, M::Base>,
    culprit: &'a Cell<Option<Place>>,
    since: TimeIn<M::Base>,
    ended_in_warm_up: bool,
}

impl<M: Model> Inspector<'_, M> {
    fn statistics(&self) -> Outcome<M::Statistics, M> {
        self.catching_panics(|| M::measure(self.model, self.state, 0, self.reading))
    }

    #[inline(never)]
    fn summary(&self) -> Outcome<Summary, M> {
        let (statistics, mut summary) = (self.statistics()?, Summary::default());
        statistics.record("", self.reading.now(), &mut summary);
        Ok(self.if_measured(summary))
    }

    #[inline(never)]
    fn inner_summary(&self, is_wanted: &dyn Fn(&str) -> bool) -> Outcome<Summary, M> {
        let (reading, path, summary) = (self.reading, String::new(), Summary::default());
        let mut survey = Survey { reading, now: reading.now(), is_wanted, path, summary };
        self.catching_panics(|| M::survey(self.model, self.state, 0, &mut survey))?;
        Ok(self.if_measured(survey.summary))
    }

    fn if_measured(&self, summary: Summary) -> Summary {
        if self.ended_in_warm_up { summary.without_values() } else { summary }
    }

    fn catching_panics<T>(&self, read: impl FnOnce() -> T) -> Outcome<T, M> {
        with_origin(self.since, || catch_panic(read)).map_err(|panic| {
            Cause::panic(self.model, self.culprit.get(), &panic).at(self.reading.now())
        })
    }
}
