//! Running a model.

mod builder;
mod faults;
mod inputs;
mod inspecting;
mod measuring;
mod run;
mod saving;

use alloc::{boxed::Box, format, string::String, vec::Vec};
use core::fmt;

pub use self::builder::Builder;
use self::{faults::Cause, inputs::Inputs, measuring::Measuring, saving::Beginning};
use crate::{
    Error, ErrorKind, Model, PortValue,
    description::Description,
    machinery::{
        base::{Direction, Phase},
        kernel::{Kernel, Setup, Top, View},
        outline::port::Ports,
        reflect::spaces_in,
    },
    observe::{AnySpace, Observer},
    time::{DenseTimeIn, TimeBase, TimeIn},
};

/// A model with its clock and schedule, compiled into one simulator for that model.
///
/// `O` is the [`Observer`], if there is one. A simulation is `Send` and `Clone` when its model and
/// observer are, and a clone goes on exactly as the original would.
pub struct Simulation<M: Model, O: Observer<M::Base> = ()> {
    model: Box<M>,
    state: Box<M::State>,
    kernel: Box<Kernel<Top<M, O>>>,
    inputs: Inputs<M>,
    /// Whether a model called `cx.stop()` in the latest run or step.
    was_stopped: bool,
    measuring: Measuring<M::Base>,
    beginning: Beginning<M::Base>,
    /// Why it can go on no further.
    ended: Option<Error<M::Base>>,
}

/// Why a run returned without an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// The clock is at the end time, and more is due then or later.
    EndTime,
    /// A model called [`Context::stop`](crate::Context::stop). The clock is at that event.
    Requested,
    /// Nothing is left to happen. The clock is at the end time, if that is finite.
    Idle,
}

type Outcome<T, M> = Result<T, Error<<M as Model>::Base>>;

impl<M: Model> Simulation<M> {
    /// Starts `model` at time zero, with the default seed.
    ///
    /// # Errors
    /// As for [`Builder::build`].
    pub fn new(model: M) -> Result<Self, Error<M::Base>> {
        Builder::new(Box::new(model)).build()
    }

    /// Prepares a simulation with another seed, start time, livelock limit or observer.
    pub fn builder(model: M) -> Builder<M> {
        Builder::new(Box::new(model))
    }
}

impl<M: Model, O: Observer<M::Base>> Simulation<M, O> {
    /// Gives the model an input at `time`. Inputs at one time arrive in the order scheduled.
    ///
    /// # Errors
    /// If `time` is in the past or infinite, the index into a port array is out of range, or the
    /// simulation has ended.
    pub fn schedule(
        &mut self,
        time: TimeIn<M::Base>,
        input: M::Input,
    ) -> Result<(), Error<M::Base>> {
        let counter = if time == self.now() { self.kernel.round() } else { 0 };
        self.schedule_dense(DenseTimeIn::new(time, counter), input)
    }

    /// Gives the model an input that is sent at a super-dense instant, and so takes effect in the
    /// next. Unless the model is `#[super_dense]`, the counter means nothing.
    ///
    /// # Errors
    /// As for [`schedule`](Self::schedule).
    pub fn schedule_dense(
        &mut self,
        instant: DenseTimeIn<M::Base>,
        input: M::Input,
    ) -> Result<(), Error<M::Base>> {
        self.ensure_running()?;
        let (time, now) = (instant.real(), self.instant());
        let (lane, lanes) = (input.lane(), M::lanes(&self.model, Direction::Input, input.port()));
        let stray_lane = lane.filter(|&lane| lane >= lanes);
        if !time.is_finite() || instant < now || stray_lane.is_some() {
            let port = M::Input::PORTS[input.port()].name;
            return Err(refused_input(port, instant, now, stray_lane, lanes));
        }
        let round = if Top::<M, O>::DENSE { instant.counter().saturating_add(1) } else { 0 };
        self.inputs.push(time.ticks(), round, input);
        Ok(())
    }

    /// Ends the run for good and calls every `finalize`. A second call does nothing.
    ///
    /// # Errors
    /// If a model fails or panics, now or earlier.
    pub fn finish(&mut self) -> Result<(), Error<M::Base>> {
        if self.ended.as_ref().is_none_or(|error| error.kind() != ErrorKind::Finished) {
            self.enter_phase(Phase::Finish)?;
            self.measuring.is_over = true;
            let message = "the simulation is finished and cannot go on";
            self.end(Cause::general(ErrorKind::Finished, message));
        }
        Ok(())
    }

    fn enter_phase(&mut self, phase: Phase) -> Outcome<(), M> {
        self.catching_faults(|sim| {
            View::new(&mut *sim.model, &mut sim.state, 0).enter_phase(&mut sim.kernel, phase);
        })
    }

    /// The simulated time.
    #[must_use]
    pub fn now(&self) -> TimeIn<M::Base> {
        TimeIn::from_ticks(self.kernel.now)
    }

    /// The super-dense instant of the last round. Its counter is 0 unless the model is
    /// `#[super_dense]`.
    #[must_use]
    pub fn instant(&self) -> DenseTimeIn<M::Base> {
        self.kernel.instant()
    }

    /// The time of the next event or input, or infinity if there is none.
    #[must_use]
    pub fn next_time(&self) -> TimeIn<M::Base> {
        TimeIn::from_ticks(self.kernel.next_time().min(self.inputs.next_time()))
    }

    /// The number of internal and confluent transitions so far.
    #[must_use]
    pub fn events(&self) -> u64 {
        self.kernel.events
    }

    /// The model in its current state.
    #[must_use]
    pub fn model(&self) -> &M {
        &self.model
    }

    /// Gives the model back.
    #[must_use]
    pub fn into_model(self) -> M {
        *self.model
    }

    /// The observer.
    #[must_use]
    pub fn observer(&self) -> &O {
        &self.kernel.observer
    }

    /// The observer, to change between runs.
    #[must_use]
    pub fn observer_mut(&mut self) -> &mut O {
        &mut self.kernel.observer
    }

    /// Gives the observer back.
    #[must_use]
    pub fn into_observer(self) -> O {
        self.kernel.observer
    }

    /// What the model is made of.
    #[must_use]
    pub fn description(&self) -> Description {
        Description::of(&*self.model)
    }

    /// Each [cell space](crate::cells) in the model, with its path. The top model's is empty.
    #[must_use]
    pub fn spaces(&self) -> Vec<(String, &dyn AnySpace)> {
        spaces_in(&*self.model)
    }
}

#[cold]
#[inline(never)]
fn refused_input<B: TimeBase>(
    port: &str,
    instant: DenseTimeIn<B>,
    now: DenseTimeIn<B>,
    stray_lane: Option<usize>,
    lanes: usize,
) -> Error<B> {
    let time = instant.real();
    let problem = match stray_lane {
        _ if !time.is_finite() => "is scheduled at infinity".into(),
        _ if time < now.real() => format!("is scheduled at {time}, which is in the past"),
        Some(lane) if instant >= now => {
            format!(
                "has the index {lane}, which is out of range: the length of `{port}` is {lanes}"
            )
        }
        _ => format!("is scheduled at {instant}, which is in the past: it is now {now}"),
    };
    Cause::general(ErrorKind::Input, &format!("an input on `{port}` {problem}")).at(now.real())
}

impl<M: Model + Clone, O: Observer<M::Base> + Clone> Clone for Simulation<M, O> {
    fn clone(&self) -> Self {
        Self {
            model: self.model.clone(),
            state: self.state.clone(),
            kernel: self.kernel.clone(),
            inputs: self.inputs.clone(),
            was_stopped: self.was_stopped,
            measuring: self.measuring,
            beginning: self.beginning,
            ended: self.ended.clone(),
        }
    }
}

impl<M: Model, O: Observer<M::Base>> fmt::Debug for Simulation<M, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Simulation")
            .field("model", &M::SHAPE.declaration.name)
            .field("now", &self.now())
            .field("events", &self.events())
            .finish_non_exhaustive()
    }
}
