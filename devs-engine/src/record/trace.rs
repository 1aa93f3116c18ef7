//! Writes what happens in a run to a file, as it happens.

mod cells;
mod csv;
mod filter;
mod json_lines;
mod vcd;

use std::{cell::Cell, collections::HashMap, fmt, io, ops::Range, path::Path, rc::Rc};

use devs_core::{
    description::{Located, Paths, Place, Port, Variable},
    observe::{AnyMember, Direction, State, Transition},
    pool::Id,
};
use devs_files::{
    NewFile,
    error::{Error, Result},
    extension, tell,
};
use foldhash::fast::FixedState;

pub use self::filter::PathFilter;
use super::{Size, members::Members, size::SizeNotes};
use crate::{
    model::{
        clock::{Clock, Ticks},
        listen::{Change, Crossing, Listener, Payload, PortName, write_text},
    },
    settings::{Plan, Settings},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Jsonl,
    Csv,
    Vcd,
}

/// What is traced.
pub struct Selection {
    pub paths: PathFilter,
    pub times: Range<Ticks>,
    /// No record begins once the trace has this size.
    pub limit: Option<Size>,
}

/// A trace that is being written. After a write has failed, it writes no more.
pub struct Trace<'a> {
    writer: Box<dyn Writer + 'a>,
    selection: Selection,
    paths: &'a Paths,
    members: Members,
    /// The places met lately, and `None` for those that are not selected.
    places: HashMap<Place, Option<Located<'a>>, FixedState>,
    moment: Moment,
    clock: Clock,
    notes: SizeNotes,
    error: Option<io::Error>,
    is_broken: Rc<Cell<bool>>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Moment {
    time: Ticks,
    counter: u64,
    /// Counts the steps of the whole run from 1. Initial transitions have 0.
    step: u64,
}

struct MessageRecord<'a> {
    /// `input` or `output`.
    event: &'static str,
    path: &'a str,
    port: &'a Port,
    /// The port's name, with its index if it is an array.
    port_name: String,
    value: String,
    payload: &'a dyn Payload,
}

struct TransitionRecord<'a> {
    /// `initial`, `internal`, `external` or `confluent`.
    event: &'static str,
    path: &'a str,
    elapsed: Ticks,
    planned: Ticks,
    watched: Vec<(&'a Variable, String)>,
}

/// The state that one cell of a space has taken.
struct CellRecord<'a> {
    /// Of the space.
    path: &'a str,
    /// As in `(3,4)`.
    coordinates: String,
    value: &'a str,
}

/// One format.
trait Writer {
    fn begin(&mut self, settings: &Settings) -> io::Result<()>;
    fn message(&mut self, at: Moment, record: &MessageRecord) -> io::Result<()>;
    fn transition(&mut self, at: Moment, record: &TransitionRecord) -> io::Result<()>;
    fn cell(&mut self, at: Moment, record: &CellRecord) -> io::Result<()>;
    /// Says that the events from here on are left out.
    fn truncated(&mut self, at: Moment, reason: &str) -> io::Result<()>;
    /// The last record, which says why the run ended.
    fn end(&mut self, at: Moment, reason: &str) -> io::Result<()>;
    /// The bytes of the records so far.
    fn size(&self) -> u64;
    /// Gives the file its name, if all its records were `written`.
    fn commit(self: Box<Self>, written: io::Result<()>) -> Result<()>;
}

impl Format {
    pub fn of(path: &Path) -> Result<Self> {
        match &*extension(path) {
            "jsonl" | "ndjson" | "json" | "" => Ok(Self::Jsonl),
            "csv" => Ok(Self::Csv),
            "vcd" => Ok(Self::Vcd),
            _ => Err(Error::in_file(
                path,
                "the name of a trace ends in .jsonl, .csv or .vcd; for another, give --trace-format",
            )),
        }
    }
}

impl<'a> Trace<'a> {
    /// Bounds the memory that a model with very many components takes.
    const MOST_PLACES: usize = 1 << 16;

    pub fn new(
        file: NewFile,
        format: Format,
        selection: Selection,
        paths: &'a Paths,
        plan: &Plan,
    ) -> Result<Self> {
        let clock = plan.clock;
        let advice = "--trace-limit caps a trace, and --trace-path and --trace-to narrow it";
        let notes = SizeNotes::new(file.path(), advice);
        let writer: Box<dyn Writer> = match format {
            Format::Jsonl => Box::new(json_lines::JsonLines { file, clock }),
            Format::Csv => Box::new(csv::Csv { file, clock }),
            Format::Vcd => {
                Box::new(vcd::Vcd::new(file, paths.description(), selection.paths.clone(), plan)?)
            }
        };
        let (members, places, moment, error, is_broken) = Default::default();
        let mut trace = Self {
            writer,
            selection,
            paths,
            members,
            places,
            moment,
            clock,
            notes,
            error,
            is_broken,
        };
        let written = trace.writer.begin(&plan.settings);
        trace.check(written);
        Ok(trace)
    }

    /// Is set when a write fails, and can be read while the run holds the trace.
    pub fn broken_flag(&self) -> Rc<Cell<bool>> {
        Rc::clone(&self.is_broken)
    }

    /// Ends the trace at `time`, or at its last step.
    pub fn commit(mut self, time: Option<Ticks>, reason: &str) -> Result<()> {
        let later = time.filter(|&time| time > self.moment.time);
        let at = later.map_or(self.moment, |time| Moment { time, counter: 0, ..self.moment });
        let written = self.error.map_or_else(|| self.writer.end(at, reason), Err);
        self.writer.commit(written)
    }

    /// Whether anything is traced now.
    fn is_open(&self) -> bool {
        self.error.is_none() && self.selection.times.contains(&self.moment.time)
    }

    /// Whether what happens there now is traced. If so, the place is in `places`.
    fn selects(&mut self, place: Place) -> bool {
        if !self.is_open() {
            return false;
        }
        if self.places.len() >= Self::MOST_PLACES {
            self.places.clear();
        }
        let locate = || {
            self.members
                .locate(self.paths, place)
                .filter(|at| self.selection.paths.selects(&at.path))
        };
        self.places.entry(place).or_insert_with(locate).is_some() && self.has_room()
    }

    /// Closes the selection, and says so in the file, once the trace has reached its limit.
    fn has_room(&mut self) -> bool {
        let (size, time) = (Size(self.writer.size()), self.clock.show(self.moment.time));
        let Some(limit) = self.selection.limit.filter(|limit| size >= *limit) else {
            self.notes.update(size, time);
            return true;
        };
        let reason = format!("the trace reached its limit of {limit}");
        tell!("note: at {time}, {reason}; the run goes on untraced");
        self.selection.times = 0..0;
        let written = self.writer.truncated(self.moment, &reason);
        self.check(written);
        false
    }

    fn check(&mut self, written: io::Result<()>) {
        self.is_broken.set(written.is_err());
        self.error = written.err();
    }
}

impl Listener for Trace<'_> {
    fn step(&mut self, time: Ticks, counter: u64) {
        if self.moment.step == 0 {
            self.warn_of_missing_cells();
        }
        self.moment = Moment { time, counter, step: self.moment.step + 1 };
    }

    fn message(&mut self, crossing: &Crossing, payload: &dyn Payload) {
        if self.selects(crossing.place)
            && let Some(Located { path, model, .. }) = &self.places[&crossing.place]
        {
            let (event, port) = match crossing.direction {
                Direction::Input => ("input", &model.inputs[crossing.port]),
                Direction::Output => ("output", &model.outputs[crossing.port]),
            };
            let port_name = PortName(port, crossing.lane).to_string();
            let record =
                MessageRecord { event, path, port, port_name, value: text(payload), payload };
            let written = self.writer.message(self.moment, &record);
            self.check(written);
        }
    }

    fn transition(&mut self, change: &Change, state: &dyn State) {
        // The initial transitions of a restored run are not at time zero.
        self.moment.time = change.time;
        let place = Place::atomic(change.atomic);
        if self.selects(place)
            && let Some(Located { path, model, .. }) = &self.places[&place]
        {
            let event = match change.kind {
                Transition::Initial => "initial",
                Transition::Internal => "internal",
                Transition::External => "external",
                Transition::Confluent => "confluent",
            };
            let watched = model.state.iter().enumerate().filter(|(_, variable)| variable.watched);
            let shown = |number| text(&fmt::from_fn(|f| state.show(number, f)));
            let watched = watched.map(|(number, variable)| (variable, shown(number))).collect();
            let Change { elapsed, planned, .. } = *change;
            let record = TransitionRecord { event, path, elapsed, planned, watched };
            let written = self.writer.transition(self.moment, &record);
            self.check(written);
        }
        if let Some(space) = state.space() {
            self.trace_cells(change, space);
        }
    }

    fn joined(&mut self, pool: usize, id: Id, member: &dyn AnyMember) {
        self.members.join(self.paths, pool, id, member);
    }

    fn left(&mut self, atomics: Range<usize>) {
        self.members.leave(atomics);
    }
}

fn text(value: &dyn fmt::Display) -> String {
    let mut text = String::new();
    write_text(&mut text, value);
    text
}
