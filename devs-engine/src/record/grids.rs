//! Writes the states of every cell space at chosen times, as JSON Lines.

use std::{
    borrow::Cow,
    collections::VecDeque,
    io::{self, Write},
};

use devs_core::{message::Datum, observe::AnySpace};
use devs_files::{NewFile, error::Result, tell, warn_of_misleading_name, write_json_line};
use serde_json::json;

use crate::{
    model::{
        clock::{Clock, NEVER, Ticks},
        erased::Running,
        panics,
    },
    settings::{Grids, Plan},
    version::FORMAT_VERSION,
};

/// A header, and a line for each space at each time. After a write has failed, it writes no more.
pub struct GridFile {
    file: NewFile,
    clock: Clock,
    /// What a space is called if it is the top model.
    top: String,
    /// The times that are yet to be written.
    times: VecDeque<Ticks>,
    wants_the_end: bool,
    error: Option<io::Error>,
}

impl GridFile {
    pub fn create(asked: &Grids, force: bool, plan: &Plan) -> Result<Self> {
        warn_of_misleading_name(&asked.path, "JSON Lines", &["jsonl", "ndjson", "json"]);
        let mut file = NewFile::create(&asked.path, force)?;
        let header =
            json!({"format": "devs-grids", "version": FORMAT_VERSION, "settings": plan.settings});
        let error = write_json_line(&mut file, &header).err();
        let (top, times) = (plan.settings.model.clone(), VecDeque::from(asked.times.clone()));
        Ok(Self { file, clock: plan.clock, top, wants_the_end: times.is_empty(), times, error })
    }

    /// The run must pause before the events of this time.
    pub fn next_pause(&self) -> Ticks {
        self.times.front().map_or(NEVER, |time| time + 1)
    }

    /// Writes the grids of the times before `limit`, whose events have all happened.
    pub fn write_before(&mut self, limit: Ticks, simulation: &dyn Running) {
        while let Some(time) = self.times.pop_front_if(|time| *time < limit) {
            self.write(time, simulation);
        }
    }

    /// Writes what is left when the run is over.
    pub fn end(&mut self, simulation: &dyn Running) {
        let now = simulation.now();
        self.write_before(simulation.next_time().min(now + 1), simulation);
        if self.wants_the_end {
            self.write(now, simulation);
        } else if let Some(&time) = self.times.front().filter(|_| !self.is_broken()) {
            let [now, time] = [now, time].map(|time| self.clock.show(time));
            tell!("note: the model stopped the run at {now}, so there are no grids from {time} on");
        }
    }

    pub fn is_broken(&self) -> bool {
        self.error.is_some()
    }

    pub fn commit(self) -> Result<()> {
        self.file.commit_if(self.error.map_or(Ok(()), Err))
    }

    fn write(&mut self, time: Ticks, simulation: &dyn Running) {
        for (path, space) in simulation.spaces() {
            if !self.is_broken() {
                self.error = self.write_line(time, &path, space).err();
            }
        }
    }

    // A space may be vast, so its values go out as they come.
    fn write_line(&mut self, time: Ticks, path: &str, space: &dyn AnySpace) -> io::Result<()> {
        let Self { file, clock, top, .. } = self;
        let (seconds, name) =
            (json!(clock.seconds(time)), json!(if path.is_empty() { top } else { path }));
        let (time, shape) = (json!(clock.show(time).to_string()), json!(space.shape()));
        write!(
            file,
            r#"{{"time":{time},"seconds":{seconds},"space":{name},"shape":{shape},"values":"#
        )?;
        match common_fields(space) {
            None => write_values(file, space, None)?,
            Some(names) => {
                for (number, name) in names.iter().enumerate() {
                    write!(file, "{}{}:", if number == 0 { '{' } else { ',' }, json!(name))?;
                    write_values(file, space, Some(number))?;
                }
                file.write_all(b"}")?;
            }
        }
        file.write_all(b"}\n")
    }
}

fn state_of(space: &dyn AnySpace, cell: usize) -> Datum {
    panics::catch(|| space.datum(cell)).unwrap_or(Datum::Text("<unprintable>".into()))
}

/// The names of the states' fields, if all states have the same ones.
fn common_fields(space: &dyn AnySpace) -> Option<Vec<Cow<'static, str>>> {
    let names_of = |cell| match state_of(space, cell) {
        Datum::Fields(fields) => fields.into_iter().map(|(name, _)| name).collect(),
        _ => Vec::new(),
    };
    let names = names_of(0);
    (!names.is_empty() && (1..space.cells()).all(|cell| names_of(cell) == names)).then_some(names)
}

/// Writes a list of the cells' states, or of one `field` of each.
fn write_values(file: &mut NewFile, space: &dyn AnySpace, field: Option<usize>) -> io::Result<()> {
    for cell in 0..space.cells() {
        file.write_all(if cell == 0 { b"[" } else { b"," })?;
        let value = match (state_of(space, cell), field) {
            (Datum::Fields(mut fields), Some(field)) => fields.swap_remove(field).1,
            (state, _) => state,
        };
        match value {
            Datum::Number(number) if number.is_nan() => file.write_all(b"null")?,
            // Most CD++ values are whole, and `.0` would double their room.
            Datum::Number(number) if number.fract() == 0.0 && number.abs() < 1e15 => {
                write!(file, "{number}")?;
            }
            other => serde_json::to_writer(&mut *file, &other)?,
        }
    }
    file.write_all(b"]")
}
