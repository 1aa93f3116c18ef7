//! The table of records: one row for each struct that a model gave to `cx.record`.

mod rows;

use std::{
    io::{self, Write},
    path::Path,
};

use devs_core::message::Datum;
use devs_files::{NewFile, error::Result, is_json_lines, warn_of_misleading_table, write_csv_row};
use serde_json::json;

pub use self::rows::Rows;
use crate::{model::RunId, results::table::headings, settings::Settings};

const OWN_COLUMNS: [&str; 3] = ["replication", "seconds", "path"];
/// In a pipe, the header of a CSV has the columns of so many rows.
const ROWS_BEFORE_HEADER: u64 = 10_000;

/// Takes the cells of one row, each with the name of its column.
pub trait RowSink {
    fn push(&mut self, row: &Row) -> io::Result<()>;
}

/// Cells and the names of their columns. Its strings are used again for the next row.
#[derive(Default)]
pub struct Row {
    cells: Vec<(String, String)>,
    len: usize,
}

/// Turns the records of one run into rows. A row of JSON Lines is one cell.
pub struct RecordWriter<'a> {
    sink: &'a mut dyn RowSink,
    is_json: bool,
    headings: Vec<String>,
    /// The swept parameters and the replication, as cells.
    start: Vec<String>,
    row: Row,
    error: Option<io::Error>,
}

/// The file of records.
///
/// A record of a new type adds columns, so a CSV's rows wait in a temporary file for its header.
pub struct RecordFile {
    file: NewFile,
    is_json: bool,
    waiting: Rows,
    /// The number of columns, once the header is written.
    width: Option<usize>,
}

impl Row {
    /// Adds a cell, and returns its text to be written.
    fn add(&mut self, column: &str) -> &mut String {
        if self.len == self.cells.len() {
            self.cells.push(Default::default());
        }
        let (name, text) = &mut self.cells[self.len];
        self.len += 1;
        column.clone_into(name);
        text.clear();
        text
    }

    fn cells(&self) -> &[(String, String)] {
        &self.cells[..self.len]
    }

    /// Adds one cell for each field, also of the structs inside, under names such as `job.class`.
    fn spread(&mut self, column: &mut String, datum: &Datum) {
        use std::fmt::Write;

        let Datum::Fields(fields) = datum else {
            let cell = self.add(column);
            _ = match datum {
                Datum::Nothing => Ok(()),
                Datum::Text(text) => cell.write_str(text),
                Datum::Integer(integer) => write!(cell, "{integer}"),
                Datum::Number(number) => write!(cell, "{number:?}"),
                Datum::Time(time) => write!(cell, "{:?}", time.as_secs_f64()),
                other => cell.write_str(&serde_json::to_string(other).unwrap_or_default()),
            };
            return;
        };
        let outer = column.len();
        for (name, value) in fields {
            column.extend([".", name]);
            self.spread(column, value);
            column.truncate(outer);
        }
    }
}

impl<'a> RecordWriter<'a> {
    pub fn new(sink: &'a mut dyn RowSink, is_json: bool, settings: &Settings, id: RunId) -> Self {
        let cell = |value| if is_json { json!(value).to_string() } else { format!("{value}") };
        let swept = settings.swept(id.point).into_values().map(cell);
        let start = swept.chain([id.replication.to_string()]).collect();
        let headings = headings(settings, &OWN_COLUMNS);
        Self { sink, is_json, headings, start, row: Row::default(), error: None }
    }

    /// After a write has failed, it writes no more.
    pub fn write(&mut self, seconds: f64, path: &str, record: Datum) {
        if self.is_broken() {
            return;
        }
        let mut fields = match record {
            Datum::Fields(fields) => fields,
            other => vec![("value".into(), other)],
        };
        for (name, _) in &mut fields {
            if self.headings.iter().any(|own| own == name) {
                *name = format!("record.{name}").into();
            }
        }
        self.row.len = 0;
        let seconds = format!("{seconds:?}");
        let start = self.start.iter().chain([&seconds]).map(String::as_str);
        if self.is_json {
            let (line, path) = (self.row.add(""), json!(path).to_string());
            // Headings are identifiers, which need no escapes.
            for (heading, cell) in self.headings.iter().zip(start.chain([&*path])) {
                line.extend([if line.is_empty() { "{\"" } else { ",\"" }, heading, "\":", cell]);
            }
            let gap = if fields.is_empty() { "" } else { "," };
            let fields = serde_json::to_string(&Datum::Fields(fields)).expect("keys are text");
            line.extend([gap, &fields[1..]]);
        } else {
            for (heading, cell) in self.headings.iter().zip(start.chain([path])) {
                self.row.add(heading).push_str(cell);
            }
            let mut column = String::new();
            for (name, value) in &fields {
                name.as_ref().clone_into(&mut column);
                self.row.spread(&mut column, value);
            }
        }
        self.error = self.sink.push(&self.row).err();
    }

    pub fn is_broken(&self) -> bool {
        self.error.is_some()
    }

    pub fn finish(self) -> io::Result<()> {
        self.error.map_or(Ok(()), Err)
    }
}

impl RecordFile {
    pub fn create(path: &Path, force: bool, settings: &Settings) -> Result<Self> {
        let (file, is_json) = (NewFile::create(path, force)?, is_json_lines(path));
        warn_of_misleading_table(path);
        let waiting = Rows::new(file.folder()).with_columns(headings(settings, &OWN_COLUMNS));
        Ok(Self { file, is_json, waiting, width: None })
    }

    pub fn path(&self) -> &Path {
        self.file.path()
    }

    pub fn is_json(&self) -> bool {
        self.is_json
    }

    /// Where rows that wait for their turn should be kept.
    pub fn folder(&self) -> Option<&Path> {
        self.file.folder()
    }

    /// Commits, if all rows were `written`.
    pub fn commit_if(mut self, written: io::Result<()>) -> Result<()> {
        let is_empty = self.waiting.len() == 0 && self.file.size() == 0;
        if is_empty && written.is_ok() {
            devs_files::tell!("note: there are no records; a model makes them with `cx.record`");
        }
        let written = written.and_then(|()| if self.is_json { Ok(()) } else { self.release() });
        self.file.commit_if(written)
    }

    /// Writes the rows that wait, after the header if that is still to come.
    fn release(&mut self) -> io::Result<()> {
        let Self { file, waiting, width, .. } = self;
        if width.is_none() {
            write_csv_row(file, waiting.columns())?;
        }
        if let Some(late) =
            waiting.columns().get_index(*width.get_or_insert(waiting.columns().len()))
        {
            return Err(io::Error::other(format!(
                "the column `{late}` came after the header was sent; write these records to a file"
            )));
        }
        waiting.drain(&mut |_, cells| write_csv_row(file, cells))
    }
}

impl RowSink for RecordFile {
    fn push(&mut self, row: &Row) -> io::Result<()> {
        if self.is_json {
            return row.cells().iter().try_for_each(|(_, line)| writeln!(self.file, "{line}"));
        }
        self.waiting.push(row)?;
        let is_pipe = self.file.folder().is_none();
        if is_pipe && self.waiting.len() >= ROWS_BEFORE_HEADER { self.release() } else { Ok(()) }
    }
}
