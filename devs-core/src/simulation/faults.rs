//! From what the kernel noticed to an error with a time and a path.

use alloc::{format, string::String, vec::Vec};

use super::{Outcome, Simulation};
use crate::{
    Error, ErrorKind, Model,
    machinery::{
        base::{Panic, Place, catch_panic},
        kernel::{Fault, Interrupt},
        outline::Reflect,
        reflect::{find_in_pools, model_at, path_of, slots_in},
        verify::build,
    },
    observe::Observer,
    statistics::origin::with_origin,
    time::{TimeBase, TimeIn},
};

/// The most components that a livelock or deadlock error names.
const LISTED: usize = 10;

impl<M: Model, O: Observer<M::Base>> Simulation<M, O> {
    pub(super) fn ensure_running(&self) -> Outcome<(), M> {
        self.ended.clone().map_or(Ok(()), Err)
    }

    /// Runs models' code, and ends the simulation if that goes wrong. A request to stop stays in
    /// the kernel.
    pub(super) fn catching_faults(&mut self, code: impl FnOnce(&mut Self)) -> Outcome<(), M> {
        self.ensure_running()?;
        let panic = with_origin(self.measuring.since, || catch_panic(|| code(self))).err();
        if panic.is_some() || self.kernel.interrupt.is_some() {
            self.diagnose(panic);
        }
        self.ensure_running()
    }

    #[cold]
    #[inline(never)]
    fn diagnose(&mut self, panic: Option<Panic>) {
        let culprit = self.kernel.culprit();
        let cause = Cause::find(&*self.model, culprit, panic.as_ref(), &mut self.kernel.interrupt);
        if let Some(cause) = cause {
            self.end(cause);
        }
        if let (Some(panic), None) = (panic, culprit) {
            // The caller's own callback or observer panicked, so the panic is theirs.
            panic.resume();
        }
    }

    pub(super) fn end(&mut self, cause: Cause) {
        self.ended = Some(cause.at(self.now()));
    }
}

/// An error without its time. It is not generic, so it is not compiled again for each model.
pub(super) struct Cause {
    kind: ErrorKind,
    path: String,
    message: String,
}

impl Cause {
    pub fn general(kind: ErrorKind, message: &str) -> Self {
        Self { kind, path: String::new(), message: message.into() }
    }

    /// What keeps a model from starting, if anything does.
    pub fn against_starting(top: &dyn Reflect, is_start_finite: bool) -> Option<Self> {
        if !is_start_finite {
            return Some(Self::general(ErrorKind::Time, "a run cannot start at infinity"));
        }
        let build::Fault { path, message } = build::check(top).err()?;
        Some(Self { kind: ErrorKind::Structure, path, message })
    }

    pub fn panic(top: &dyn Reflect, culprit: Option<Place>, panic: &Panic) -> Self {
        Self::of(top, ErrorKind::Panic, culprit, format!("panicked: {}", panic.message()))
    }

    /// Why a step went wrong. It takes the interrupt, unless that is a mere request to stop.
    fn find(
        top: &dyn Reflect,
        culprit: Option<Place>,
        panic: Option<&Panic>,
        interrupt: &mut Option<Interrupt>,
    ) -> Option<Self> {
        let taken = interrupt.take();
        // A panic cuts a step short, so which other models got to fail depends on the order within
        // the step. Only a fault of the model that panicked, which is the likely cause, outranks it.
        let is_explained = matches!(&taken, Some(Interrupt::Faults(faults))
            if faults.iter().any(|fault| Some(Place::atomic(fault.slot)) == culprit));
        if let Some(panic) = panic.filter(|_| !is_explained) {
            return Some(Self::panic(top, culprit, panic));
        }
        match taken? {
            Interrupt::Faults(faults) => {
                let Fault { kind, slot, mut message, members, .. } = Fault::foremost(faults)?;
                if kind == ErrorKind::Deadlock {
                    message = deadlock(top, &members);
                }
                Some(Self::of(top, kind, Some(Place::atomic(slot)), message))
            }
            Interrupt::Livelock { limit, mut suspects } => {
                drop_departed(top, &mut suspects);
                let first = suspects.first().map(|&slot| Place::atomic(slot));
                Some(Self::of(top, ErrorKind::Livelock, first, livelock(top, limit, &suspects)))
            }
            Interrupt::Stop => {
                *interrupt = Some(Interrupt::Stop);
                None
            }
        }
    }

    fn of(top: &dyn Reflect, kind: ErrorKind, place: Option<Place>, message: String) -> Self {
        let path = place.map(|place| culprit_path(top, place, kind)).unwrap_or_default();
        Self { kind, path, message }
    }

    #[inline(never)]
    pub fn at<B: TimeBase>(self, time: TimeIn<B>) -> Error<B> {
        Error::new(self.kind, time, self.path, self.message)
    }
}

/// The path of the model at `place`. In a cell space it goes on to the cell, as in `forest(3,4)`.
fn culprit_path(top: &dyn Reflect, place: Place, kind: ErrorKind) -> String {
    let (path, model) = model_at(top, place);
    let Some(space) = model.space() else { return path };
    let mut cell = space.culprit();
    if kind == ErrorKind::Livelock {
        space.changed(&mut |changed| cell = cell.or(Some(changed)));
    }
    cell.map(|cell| format!("{path}{}", space.coordinates(cell))).unwrap_or(path)
}

/// Members that have left a pool have no path any more.
fn drop_departed(top: &dyn Reflect, numbers: &mut Vec<usize>) {
    let fixed = slots_in(top);
    let mut kept = numbers.partition_point(|&number| number < fixed);
    // Each search passes every member, so only the newest, which are likeliest alive, are tried.
    numbers.drain(kept..numbers.len().saturating_sub(LISTED).max(kept));
    while let Some(&number) = numbers.get(kept) {
        match find_in_pools(top, Place::atomic(number)) {
            Some(_) => kept += 1,
            None => _ = numbers.remove(kept),
        }
    }
}

fn names(top: &dyn Reflect, slots: &[usize]) -> String {
    let name = |&slot: &usize| match path_of(top, Place::atomic(slot)) {
        path if path.is_empty() => format!("`{}`", top.shape().declaration.name),
        path => format!("`{path}`"),
    };
    let mut names = slots.iter().take(LISTED).map(name).collect::<Vec<_>>().join(", ");
    if slots.len() > LISTED {
        names = format!("{names} and {} more", slots.len() - LISTED);
    }
    names
}

fn deadlock(top: &dyn Reflect, members: &[usize]) -> String {
    format!(
        "deadlock: these stations are full, and their finished jobs wait for room among them: {}; \
         give one of them more capacity, or let it lose jobs",
        names(top, members)
    )
}

fn livelock(top: &dyn Reflect, limit: u64, suspects: &[usize]) -> String {
    let names = names(top, suspects);
    format!(
        "livelock: time has not advanced in {limit} transitions, and these keep firing: {names}; \
         give one of them a delay, or raise the livelock limit if this does end"
    )
}
