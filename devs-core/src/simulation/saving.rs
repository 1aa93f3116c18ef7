//! Saving, restoring and reseeding.

use alloc::{boxed::Box, format, vec::Vec};
use core::fmt;

use super::{Builder, Simulation};
use crate::{
    Error, ErrorKind, Model,
    machinery::{
        base::{Formalism, Phase, shorten},
        kernel::{Interrupt, Setup, Task, Top, Walk},
        outline::Outline,
    },
    observe::Observer,
    random::Stream,
    save::{Reader, SaveError, Snapshot},
    time::{Ticks, TimeBase, TimeIn},
};

/// What a run began with. A restored run begins in the same way, and is then overwritten.
#[derive(Clone, Copy)]
pub(super) struct Beginning<B: TimeBase> {
    pub seed: u64,
    pub replication: u64,
    pub start: TimeIn<B>,
}

impl<M: Model> Simulation<M> {
    /// Carries on from a snapshot. See [`Builder::restore`].
    ///
    /// # Errors
    /// As for [`Builder::restore`].
    pub fn restore(model: M, snapshot: &Snapshot) -> Result<Self, SaveError> {
        Self::builder(model).restore(snapshot)
    }
}

impl<M: Model, O: Observer<M::Base>> Builder<M, O> {
    /// Builds a simulation that goes on exactly as the saved one would have.
    ///
    /// Construct the model as for that run. It is started with that run's seed and start time,
    /// whatever this builder was given, and then each field gets its saved value. An observer hears
    /// of the restored states as initial ones.
    ///
    /// # Errors
    /// If the state is of a model with another structure, other fields, or other parameters of a
    /// coupled model; or as for [`build`](Self::build).
    pub fn restore(self, snapshot: &Snapshot) -> Result<Simulation<M, O>, SaveError> {
        let mut restored = None;
        let pass = Box::new(|walk: &mut Walk<'_>| {
            let mut start = TimeIn::ZERO;
            Simulation::<M, O>::walk_heading(&mut start, walk);
            walk.status()?;
            let builder = self.seed(snapshot.seed).replication(snapshot.replication).start(start);
            let sim = restored.insert(builder.assemble().map_err(cannot_start)?);
            sim.kernel.set_muted(true);
            sim.enter_phase(Phase::Start).map_err(cannot_start)?;
            sim.kernel.set_muted(false);
            sim.kernel.records.clear();
            sim.walk(walk);
            Ok(())
        });
        Walk::run(Task::Restore(Reader::new(&snapshot.state)), M::outline(), pass)?;
        let mut sim = restored.expect("a pass that succeeds has built it");
        if Top::<M, O>::OBSERVED {
            sim.enter_phase(Phase::Restored).map_err(cannot_start)?;
        }
        Ok(sim)
    }
}

impl<M: Model, O: Observer<M::Base>> Simulation<M, O> {
    /// Finds what would keep this simulation from being [saved](Self::save), without saving it.
    ///
    /// # Errors
    /// If a component has a field that cannot be saved. The error names both.
    pub fn check_saving(&mut self) -> Result<(), SaveError> {
        self.write(Task::Check).map(drop)
    }

    /// The whole state: the clock, the plans, each model's fields and random stream, and the inputs
    /// that wait. It changes nothing. Records that have not been taken are left out.
    ///
    /// # Errors
    /// As for [`check_saving`](Self::check_saving); or if the simulation has failed or is finished.
    pub fn save(&mut self) -> Result<Snapshot, SaveError> {
        let Beginning { seed, replication, .. } = self.beginning;
        Ok(Snapshot { seed, replication, state: self.write(Task::Save)?, note: Vec::new() })
    }

    /// [`save`](Self::save), for a caller that will schedule again the inputs that wait.
    #[doc(hidden)]
    pub fn save_without_inputs(&mut self) -> Result<Snapshot, SaveError> {
        let waiting = self.inputs.take_waiting();
        let snapshot = self.save();
        self.inputs = waiting;
        snapshot
    }

    /// Gives the run a future of its own: from now on every random stream, also each that a model
    /// keeps in a field, draws numbers that depend on `seed` and `replication`.
    ///
    /// Clones, or runs restored from one state, are then independent but for their common past.
    /// What was drawn before stays, such as the time of each planned event.
    ///
    /// # Errors
    /// As for [`check_saving`](Self::check_saving), since any field might hold a stream.
    pub fn reseed(&mut self, seed: u64, replication: u64) -> Result<(), SaveError> {
        let models = &mut |walk: &mut Walk<'_>| M::walk(&mut self.model, &mut self.state, walk);
        branch(M::outline(), &Stream::new(seed, replication), models)
    }

    fn write(&mut self, task: Task<'_>) -> Result<Vec<u8>, SaveError> {
        if let Some(error) = &self.ended {
            return Err(has_ended(error.kind(), error));
        }
        let pass = Box::new(|walk: &mut Walk<'_>| {
            Self::walk_heading(&mut self.beginning.start, walk);
            self.walk(walk);
            Ok(())
        });
        Walk::run(task, M::outline(), pass)
    }

    /// What must be known before the model can start.
    fn walk_heading(start: &mut TimeIn<M::Base>, walk: &mut Walk<'_>) {
        describe_top(M::outline(), M::Base::NAME, Top::<M, O>::FORMALISM, walk);
        walk.value(start);
    }

    fn walk(&mut self, walk: &mut Walk<'_>) {
        let mut now = self.now();
        walk.value(&mut now);
        let was_observed = walk.flag(Top::<M, O>::OBSERVED);
        walk.unobserved_at = (!was_observed).then_some(now.ticks().to_u128());
        M::walk(&mut self.model, &mut self.state, walk);
        self.kernel.walk(M::slots(&self.state), walk);
        self.inputs.walk(walk);
        walk.value(&mut self.measuring);
        self.was_stopped = walk.flag(self.was_stopped);
        self.kernel.interrupt =
            walk.flag(self.kernel.interrupt.is_some()).then_some(Interrupt::Stop);
    }
}

/// Saves the models and restores them at once, with streams that branch from the saved ones.
fn branch(
    top: &Outline,
    stream: &Stream,
    models: &mut dyn FnMut(&mut Walk<'_>),
) -> Result<(), SaveError> {
    let mut run = |task| {
        let pass = Box::new(|walk: &mut Walk<'_>| {
            models(walk);
            Ok(())
        });
        Walk::run(task, top, pass)
    };
    let saved = run(Task::Save)?;
    let mut from = Reader::new(&saved);
    from.branch = Some(stream.key());
    run(Task::Restore(from)).map(drop)
}

fn describe_top(top: &Outline, base: &str, formalism: Formalism, walk: &mut Walk<'_>) {
    let formalism = match formalism {
        Formalism::Classic => "Classic DEVS",
        Formalism::Parallel => "Parallel DEVS",
        Formalism::SuperDense => "Parallel DEVS on super-dense time",
    };
    walk.describe(Vec::new(), &mut |walk| {
        walk.fact("the top model", &shorten((top.name)()));
        walk.fact("the time base", base);
        walk.fact("the formalism", formalism);
    });
}

#[inline(never)]
fn cannot_start<B: TimeBase>(error: Error<B>) -> SaveError {
    SaveError::new(format!("{error}"))
}

fn has_ended(kind: ErrorKind, error: &dyn fmt::Display) -> SaveError {
    SaveError::new(if kind == ErrorKind::Finished {
        "a finished simulation cannot be saved, as it cannot go on; save it before `finish`".into()
    } else {
        format!("a simulation that has failed cannot be saved: {error}")
    })
}
