//! The span that statistics measure: from the start, or from the end of the warm-up.

use super::Simulation;
use crate::{
    Error, Model,
    machinery::base::Phase,
    observe::Observer,
    save::Save,
    time::{TimeBase, TimeIn},
};

#[derive(Save, Clone, Copy)]
pub(super) struct Measuring<B: TimeBase> {
    pub since: TimeIn<B>,
    /// The events and inputs of the warm-up, once it has ended.
    warm_up_work: Option<u64>,
    /// Whether the run is finished, or its last part ended for a reason other than an end time.
    pub is_over: bool,
}

impl<B: TimeBase> Measuring<B> {
    pub fn new(start: TimeIn<B>) -> Self {
        Self { since: start, warm_up_work: None, is_over: false }
    }
}

impl<M: Model, O: Observer<M::Base>> Simulation<M, O> {
    /// Resets every collector and calls every `warm_up`, so that statistics start afresh.
    ///
    /// # Errors
    /// If a model fails or panics, or the simulation has ended.
    pub fn end_warm_up(&mut self) -> Result<(), Error<M::Base>> {
        self.ensure_running()?;
        (self.measuring.since, self.measuring.warm_up_work) = (self.now(), Some(self.work()));
        self.enter_phase(Phase::WarmUp)
    }

    /// Whether the run measured nothing: it was stopped or finished, or ran out of events, and
    /// neither time has passed nor anything happened since [`end_warm_up`](Self::end_warm_up).
    ///
    /// Its [`summary`](Self::summary) is then missing throughout, and its
    /// [`statistics`](Self::statistics) mean nothing.
    #[must_use]
    pub fn ended_in_warm_up(&self) -> bool {
        let Measuring { since, warm_up_work, is_over } = self.measuring;
        is_over && self.now() == since && warm_up_work == Some(self.work())
    }

    fn work(&self) -> u64 {
        self.events() + self.inputs.delivered()
    }
}
