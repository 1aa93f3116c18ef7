//! Writes the outputs of the top model, in the formats that inputs are read from.

use std::{cell::RefCell, fmt::Write as _, io, path::Path};

use devs_core::{description::Port, message::Datum};
use devs_files::{
    NewFile, error::Result, is_json_lines, warn_of_misleading_table, write_csv_row, write_json_line,
};
use serde::Serialize;

use super::{Size, size::SizeNotes};
use crate::{
    model::{
        clock::{Clock, Ticks},
        erased::Outputs,
        listen::{Payload, PortName, datum_of, write_text},
    },
    settings::Typed,
};

/// The rows `time,port,value,seconds`. After a write has failed, it writes no more.
pub struct OutputFile {
    file: NewFile,
    is_json: bool,
    /// Whether each output leaves at once.
    is_live: bool,
    ports: Vec<Port>,
    clock: Clock,
    cells: [String; 4],
    notes: SizeNotes,
    error: Option<io::Error>,
}

#[derive(Serialize)]
struct Line<'a> {
    time: &'a str,
    port: &'a str,
    value: Typed<'a>,
    seconds: f64,
    data: Datum,
}

impl OutputFile {
    pub fn create(path: &Path, force: bool, ports: &[Port], clock: Clock) -> Result<Self> {
        let mut file = NewFile::create(path, force)?;
        let is_json = is_json_lines(path);
        warn_of_misleading_table(path);
        let notes = SizeNotes::new(path, "it grows until the run ends");
        let error = if is_json {
            None
        } else {
            write_csv_row(&mut file, ["time", "port", "value", "seconds"]).err()
        };
        Ok(Self {
            file,
            is_json,
            is_live: false,
            ports: ports.to_vec(),
            clock,
            cells: Default::default(),
            notes,
            error,
        })
    }

    /// The callback of a run, which leaves the file free to be looked at between its slices.
    pub fn writer(file: &RefCell<Self>) -> Box<Outputs<'_>> {
        Box::new(|at, port, lane, sent| file.borrow_mut().write(at, port, lane, sent))
    }

    fn write(&mut self, at: Ticks, port: usize, lane: Option<usize>, sent: &dyn Payload) {
        if self.is_broken() {
            return;
        }
        self.cells.iter_mut().for_each(String::clear);
        let ([time, name, value, in_seconds], port) = (&mut self.cells, &self.ports[port]);
        _ = write!(time, "{}", self.clock.show(at));
        _ = write!(name, "{}", PortName(port, lane));
        write_text(value, sent);
        let seconds = self.clock.seconds(at);
        let written = if self.is_json {
            let value = Typed { text: value, type_name: &port.type_name };
            write_json_line(
                &mut self.file,
                &Line { time, port: name, value, seconds, data: datum_of(sent) },
            )
        } else {
            _ = write!(in_seconds, "{seconds:?}");
            write_csv_row(&mut self.file, &self.cells)
        };
        self.error = written.and_then(|()| self.flush_if_live()).err();
        self.notes.update(Size(self.file.size()), self.clock.show(at));
    }

    /// Shows the file now, and from now on each output as it is sent.
    pub fn go_live(&mut self) -> Result<()> {
        self.is_live = true;
        self.file.publish()
    }

    fn flush_if_live(&mut self) -> io::Result<()> {
        if self.is_live { io::Write::flush(&mut self.file) } else { Ok(()) }
    }

    pub fn is_broken(&self) -> bool {
        self.error.is_some()
    }

    pub fn commit(self) -> Result<()> {
        self.file.commit_if(self.error.map_or(Ok(()), Err))
    }
}
