//! The inputs of a run, read from CSV, JSON Lines or a CD++ event file.

mod csv;
mod decimals;
mod feed;
mod json;
mod options;
pub(crate) mod ports;

use std::{
    fmt,
    hash::Hasher,
    path::{Path, PathBuf},
};

use devs_core::description::Port;
use devs_files::{
    Limits, Text, cdpp,
    error::{Error, Result},
    extension, read_text_verbatim, tell,
};
use fnv::FnvHasher;

use self::ports::Ports;
pub(crate) use self::{feed::Feed, options::Reading};
use crate::model::{
    Subject,
    clock::{Clock, NEVER, Ticks},
    erased::Input,
};

const LIMITS: Limits = Limits { file: 1 << 30, line: 1 << 20 };

/// Inputs that the model accepts.
#[derive(Debug, Default)]
pub(crate) struct Inputs {
    path: PathBuf,
    /// By time, and then in the order of the file.
    pub(crate) rows: Vec<Input>,
}

/// An input as its file spells it.
#[derive(Debug)]
struct Row {
    line: usize,
    /// Its number in a JSON array, which may be all on one line.
    item: Option<usize>,
    time: String,
    port: String,
    value: String,
}

impl Inputs {
    pub(crate) fn read(subject: &Subject, path: &Path, encoding: Option<&str>) -> Result<Self> {
        let file = read_text_verbatim(path, LIMITS, encoding)?;
        let (ports, clock, is_guessed) = (Ports::new(subject), subject.model.clock(), file.guessed);
        let plain = |file: Text| file.with_plain_line_ends().text;
        let rows = match &*extension(path) {
            "ev" => read_events(path, &plain(file), &subject.top().inputs)?,
            "json" | "jsonl" | "ndjson" => json::read(path, &plain(file))?,
            "csv" | "tsv" => csv::read(path, &file.text, &ports, clock)?,
            _ if json::begins(&file.text) => json::read(path, &plain(file))?,
            _ => csv::read(path, &file.text, &ports, clock)?,
        };
        if let Some(row) = rows.iter().find(|row| is_guessed && !row.value.is_ascii()) {
            let note =
                "this is not Unicode, and was read as Windows-1252; --encoding names another";
            tell!("note: {}", Error::at_line(path, row.line, note));
        }
        if rows.is_empty() {
            tell!("note: {}", Error::in_file(path, "the file holds no inputs"));
        }
        let check = |row: Row| {
            let Row { line, item, .. } = row;
            row.check(&ports, clock).map_err(|why| row_error(path, line, item, why))
        };
        let mut rows = rows.into_iter().map(check).collect::<Result<Vec<_>>>()?;
        rows.sort_by_key(|input| input.time);
        Ok(Self { path: path.to_owned(), rows })
    }

    /// The same on every machine, and for every form of the file.
    pub(crate) fn checksum(&self) -> String {
        let mut hasher = FnvHasher::default();
        for input in &self.rows {
            hasher.write(&input.time.to_le_bytes());
            for number in [input.port, input.lane.unwrap_or(0), input.value.len()] {
                hasher.write(&(number as u64).to_le_bytes());
            }
            hasher.write(input.value.as_bytes());
        }
        format!("{:016x}", hasher.finish())
    }

    pub(crate) fn error(&self, input: &Input, message: impl fmt::Display) -> Error {
        Error::at_line(&self.path, input.line, message)
    }

    pub(crate) fn note_those_past(&self, end: Ticks, clock: Clock) {
        let late = self.rows.len() - self.rows.partition_point(|input| input.time < end);
        if late > 0 {
            let (end, all) = (clock.show(end), self.rows.len());
            let note = format!("the run ends at {end}, before {late} of its {all} inputs");
            tell!("note: {}", Error::in_file(&self.path, note));
        }
    }
}

impl Row {
    fn check(self, ports: &Ports, clock: Clock) -> Result<Input, String> {
        let time = match clock.parse(&self.time) {
            _ if self.time.is_empty() => return Err("the time is missing".to_owned()),
            Ok(NEVER) => return Err("an input needs a finite time".to_owned()),
            time => time?,
        };
        let (port, lane) = ports.find(&self.port)?;
        let value = ports.check(port, lane, self.value)?;
        Ok(Input { time, port, lane, value, line: self.line })
    }
}

fn row_error(path: &Path, line: usize, item: Option<usize>, why: impl fmt::Display) -> Error {
    match item {
        Some(item) => Error::at_line(path, line, format_args!("{why} (item {item} of the array)")),
        None => Error::at_line(path, line, why),
    }
}

fn read_events(path: &Path, text: &str, ports: &[Port]) -> Result<Vec<Row>> {
    let read = cdpp::read_events(path, text, ports)?;
    read.warnings.iter().for_each(|warning| tell!("note: {warning}"));
    let rows = read.events.into_iter();
    Ok(rows
        .map(|at| Row { line: at.line, item: None, time: at.time, port: at.port, value: at.value })
        .collect())
}
