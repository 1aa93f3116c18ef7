//! The inputs of a run, read from CSV, JSON Lines or a CD++ event file.
//!
//! A reader splits the file into cells, a `Layout` says what the cells mean, and the `Intake`
//! checks each input and puts it in the `Store`. Each run then reads the store through a `Feed`.

mod csv;
mod decimals;
mod events;
mod feed;
mod intake;
mod json;
mod layout;
mod notes;
mod options;
pub mod ports;
mod rounding;
mod store;
mod times;
mod values;

use std::{
    fmt,
    hash::Hasher,
    path::{Path, PathBuf},
};

use devs_files::{
    Limits, TextFile,
    error::{Error, Result},
    extension, tell,
};
use fnv::FnvHasher;

pub use self::{
    decimals::Marks,
    feed::Feed,
    options::{Options, Reading},
    times::{DateOrder, Origin, Unit, Zone},
};
use self::{intake::Intake, ports::Ports, store::Store, times::Times};
use crate::model::{
    Subject,
    clock::{Clock, NEVER, Ticks},
    erased::Input,
};

const LIMITS: Limits = Limits { file: 16 << 30, line: 1 << 20 };

/// Inputs that the model accepts.
#[derive(Debug, Default)]
pub struct Inputs {
    path: PathBuf,
    /// By time, and then in the order of the file.
    store: Store,
}

impl Inputs {
    pub fn read(subject: &Subject, path: &Path, options: &Options) -> Result<Self> {
        let file = TextFile::open(path, LIMITS, options.encoding)?;
        let (ports, clock) = (Ports::new(subject), subject.model.clock());
        let mut times = Times::new(clock, options);
        loop {
            let mut intake = Intake::new(path, &ports, options, &mut times, file.guessed);
            let window = file.window()?;
            match &*extension(path) {
                "ev" => events::read(window, &mut intake),
                "json" | "jsonl" | "ndjson" => json::read(window, &mut intake),
                "csv" | "tsv" => csv::read(window, &mut intake),
                _ if json::begins(window.text()) => json::read(window, &mut intake),
                _ if events::begins(window.text()) => events::read(window, &mut intake),
                _ => csv::read(window, &mut intake),
            }?;
            // A later row may tell how the dates above it are written, or where time begins.
            if !intake.times.start_again() {
                return Ok(Self { path: path.to_owned(), store: intake.finish()? });
            }
        }
    }

    /// The same on every machine, and for every form of the file.
    pub fn checksum(&self) -> Result<String> {
        self.checksum_before(NEVER)
    }

    pub fn checksum_before(&self, end: Ticks) -> Result<String> {
        let mut hasher = FnvHasher::default();
        self.for_each(|input| {
            if input.time >= end {
                return;
            }
            hasher.write(&input.time.to_le_bytes());
            for number in [input.port, input.lane.unwrap_or(0), input.value.len()] {
                hasher.write(&(number as u64).to_le_bytes());
            }
            hasher.write(input.value.as_bytes());
        })?;
        Ok(format!("{:016x}", hasher.finish()))
    }

    pub fn note_those_past(&self, end: Ticks, clock: Clock) -> Result<()> {
        if self.store.last_time().is_some_and(|last| last >= end) {
            let (mut late, mut all) = (0_u64, 0_u64);
            self.for_each(|input| (late, all) = (late + u64::from(input.time >= end), all + 1))?;
            let end = clock.show(end);
            let note = format!("the run ends at {end}, before {late} of its {all} inputs");
            tell!("note: {}", Error::in_file(&self.path, note));
        }
        Ok(())
    }

    fn for_each(&self, mut visit: impl FnMut(&Input)) -> Result<()> {
        let mut cursor = self.store.cursor();
        while cursor.advance().map_err(|why| self.lost(why))? {
            visit(&cursor.input);
        }
        Ok(())
    }

    fn lost(&self, why: impl fmt::Display) -> Error {
        Error::in_file(&self.path, why)
    }
}

/// Says why the model has no such input port.
pub fn check_port(subject: &Subject, port: &str) -> Result<(), String> {
    Ports::new(subject).find(port).map(drop)
}
