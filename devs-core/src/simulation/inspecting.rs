//! Inner statistics and records.

use alloc::{string::String, vec::Vec};
use core::{cell::Cell, mem};

use super::Simulation;
use crate::{
    Error, Model,
    context::Record,
    machinery::{base::catch_panic, kernel::Survey},
    observe::Observer,
    statistics::{Summary, origin::with_origin},
};

impl<M: Model, O: Observer<M::Base>> Simulation<M, O> {
    /// The statistics of the components whose paths are wanted, under names such as
    /// `tills[2].wait.mean`. Otherwise it is like [`summary`](Self::summary).
    ///
    /// # Errors
    /// If a statistic panics.
    pub fn inner_summary(
        &self,
        is_wanted: &dyn Fn(&str) -> bool,
    ) -> Result<Summary, Error<M::Base>> {
        let culprit = Cell::new(None);
        let read = || {
            self.kernel.read(&culprit, |reading| {
                let (path, summary) = (String::new(), Summary::default());
                let mut survey = Survey { reading, now: self.now(), is_wanted, path, summary };
                M::survey(&self.model, &self.state, 0, &mut survey);
                survey.summary
            })
        };
        let summary = with_origin(self.measuring.since, || catch_panic(read))
            .map_err(|panic| self.panic_error(culprit.get(), &panic))?;
        Ok(if self.ended_in_warm_up() { summary.without_values() } else { summary })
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
