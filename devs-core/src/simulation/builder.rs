//! The settings that a simulation starts with.

use alloc::boxed::Box;
use core::fmt;

use super::{Beginning, Cause, Inputs, Measuring, Simulation};
use crate::{
    DEFAULT_SEED, Error, Model,
    machinery::{base::Phase, kernel::Kernel, verify::compile::mismatch::require_sound_top},
    observe::Observer,
    random::Stream,
    time::TimeIn,
};

/// A simulation that has yet to start. Get one from [`Simulation::builder`].
#[must_use = "call `build` to get the simulation"]
pub struct Builder<M: Model, O = ()> {
    model: Box<M>,
    seed: u64,
    replication: u64,
    start: TimeIn<M::Base>,
    livelock_limit: Option<u64>,
    is_recording: bool,
    observer: O,
}

impl<M: Model> Builder<M> {
    pub(super) fn new(model: Box<M>) -> Self {
        let (seed, start) = (DEFAULT_SEED, TimeIn::ZERO);
        Self {
            model,
            seed,
            replication: 0,
            start,
            livelock_limit: None,
            is_recording: false,
            observer: (),
        }
    }
}

impl<M: Model, O: Observer<M::Base>> Builder<M, O> {
    /// Sets the seed of every model's random stream. The default is [`DEFAULT_SEED`].
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Picks one of the independent runs of a seed. The default is 0.
    pub fn replication(self, replication: u64) -> Self {
        Self { replication, ..self }
    }

    /// Sets the time at which the run starts. The default is zero.
    pub fn start(self, start: TimeIn<M::Base>) -> Self {
        Self { start, ..self }
    }

    /// Sets how many transitions may follow one another without delay before the run ends in a
    /// livelock error. The default is a million, plus 128 for each atomic model and each input.
    pub fn livelock_limit(self, transitions: u64) -> Self {
        Self { livelock_limit: Some(transitions), ..self }
    }

    /// Sets whether the run keeps records, for [`Simulation::take_records`]. By default it does not.
    pub fn record(self, is_recording: bool) -> Self {
        Self { is_recording, ..self }
    }

    /// Sets the observer, which learns of every step, message and transition.
    pub fn observer<P: Observer<M::Base>>(self, observer: P) -> Builder<M, P> {
        let Self { model, seed, replication, start, livelock_limit, is_recording, .. } = self;
        Builder { model, seed, replication, start, livelock_limit, is_recording, observer }
    }

    /// Checks what the compiler could not, then initialises every atomic model.
    ///
    /// # Errors
    /// If an index is out of range, an element is coupled to itself, there is a zero-delay loop,
    /// or a Classic output reaches one component twice; or if a model fails or panics as it starts.
    pub fn build(self) -> Result<Simulation<M, O>, Error<M::Base>> {
        let mut simulation = self.assemble()?;
        simulation.enter_phase(Phase::Start)?;
        Ok(simulation)
    }

    /// A simulation whose models have yet to be initialised.
    pub(super) fn assemble(self) -> Result<Simulation<M, O>, Error<M::Base>> {
        const { require_sound_top(&M::SHAPE) };
        let Self { model, seed, replication, start, livelock_limit, is_recording, observer } = self;
        if let Some(cause) = Cause::against_starting(&*model, start.is_finite()) {
            return Err(cause.at(start));
        }

        let state = Box::new(M::prepare(&model, &Stream::new(seed, replication)));
        let kernel =
            Box::new(Kernel::new(M::slots(&state), start.ticks(), livelock_limit, observer));
        let mut simulation = Simulation {
            model,
            state,
            kernel,
            inputs: Inputs::new(),
            was_stopped: false,
            measuring: Measuring::new(start),
            beginning: Beginning { seed, replication, start },
            ended: None,
        };
        simulation.set_recording(is_recording);
        Ok(simulation)
    }
}

impl<M: Model, O> fmt::Debug for Builder<M, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder")
            .field("model", &M::SHAPE.declaration.name)
            .field("seed", &self.seed)
            .field("replication", &self.replication)
            .field("start", &self.start)
            .finish_non_exhaustive()
    }
}
