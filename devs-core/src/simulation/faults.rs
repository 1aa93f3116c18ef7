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
    },
    observe::Observer,
    statistics::origin::with_origin,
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
    fn diagnose(&mut self, panic: Option<Panic>) {
        let (interrupt, culprit) = (self.kernel.interrupt.take(), self.kernel.culprit());
        // A panic cuts a step short, so which other models got to fail depends on the order within
        // the step. Only a fault of the model that panicked, which is the likely cause, outranks it.
        let is_explained = matches!(&interrupt, Some(Interrupt::Faults(faults))
            if faults.iter().any(|fault| Some(Place::atomic(fault.slot)) == culprit));
        if let Some(panic) = panic.filter(|_| !is_explained) {
            self.ended = Some(self.panic_error(culprit, &panic));
            if culprit.is_none() {
                // The caller's own callback or observer panicked, so the panic is theirs.
                panic.resume();
            }
            return;
        }
        match interrupt {
            Some(Interrupt::Faults(faults)) => {
                self.ended = Fault::foremost(faults).map(
                    |Fault { kind, slot, mut message, members, .. }| {
                        if kind == ErrorKind::Deadlock {
                            message = deadlock(&*self.model, &members);
                        }
                        self.error(kind, Some(Place::atomic(slot)), message)
                    },
                );
            }
            Some(Interrupt::Livelock { limit, mut suspects }) => {
                drop_departed(&*self.model, &mut suspects);
                let message = livelock(&*self.model, limit, &suspects);
                let first = suspects.first().map(|&slot| Place::atomic(slot));
                self.ended = Some(self.error(ErrorKind::Livelock, first, message));
            }
            stop => self.kernel.interrupt = stop,
        }
    }

    pub(super) fn panic_error(&self, culprit: Option<Place>, panic: &Panic) -> Error<M::Base> {
        self.error(ErrorKind::Panic, culprit, format!("panicked: {}", panic.message()))
    }

    fn error(&self, kind: ErrorKind, place: Option<Place>, message: String) -> Error<M::Base> {
        let path = place.map(|place| culprit_path(&*self.model, place, kind)).unwrap_or_default();
        Error::new(kind, self.now(), path, message)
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
