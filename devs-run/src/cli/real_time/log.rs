//! The inputs of a run in real time, as an ordinary input file.
//!
//! Each is written before it takes effect, so the log outlives a run that crashes.

use std::{
    env,
    io::{self, Write},
    path::Path,
    process,
    time::UNIX_EPOCH,
};

use devs_core::description::Port;
use devs_engine::model::{clock::Clock, erased::Input, listen::PortName};
use devs_files::{
    NewFile, cannot_write, error::Result, is_json_lines, warn_of_misleading_table, write_csv_row,
    write_json_line,
};
use serde_json::json;

pub(super) struct InputLog {
    /// `None` if no log was asked for, and no input can come.
    file: Option<NewFile>,
    ports: Vec<Port>,
    clock: Clock,
    written: io::Result<()>,
}

impl InputLog {
    /// Without a `path`, it is a temporary file that appears with the first [`keep`](Self::keep).
    pub(super) fn create(
        path: Option<&Path>,
        force: bool,
        ports: &[Port],
        clock: Clock,
    ) -> Result<Self> {
        let file = match path {
            Some(path) => Some(NewFile::create(path, force)?),
            None if ports.is_empty() => None,
            None => {
                let seconds = UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
                let name = format!("devs-inputs-{seconds}-{}.jsonl", process::id());
                Some(NewFile::create(&env::temp_dir().join(name), false)?)
            }
        };
        let mut log = Self { file, ports: ports.to_vec(), clock, written: Ok(()) };
        if let Some(file) = log.file.as_mut().filter(|file| !is_json_lines(file.path())) {
            warn_of_misleading_table(file.path());
            log.written = write_csv_row(file, ["time", "port", "value"]);
        }
        path.map(|_| log.keep()).transpose()?;
        Ok(log)
    }

    pub(super) fn path(&self) -> &Path {
        self.file.as_ref().map_or(Path::new(""), NewFile::path)
    }

    /// A failure shows at the next [`flush`](Self::flush).
    pub(super) fn write(&mut self, input: &Input) {
        let (Some(file), Ok(())) = (&mut self.file, &self.written) else { return };
        let time = self.clock.show(input.time).to_string();
        let (port, value) =
            (PortName(&self.ports[input.port], input.lane).to_string(), &input.value);
        self.written = if is_json_lines(file.path()) {
            write_json_line(file, &json!({"time": time, "port": port, "value": value}))
        } else {
            write_csv_row(file, [&time, &port, value])
        };
    }

    pub(super) fn flush(&mut self) -> Result<()> {
        let Some(file) = &mut self.file else { return Ok(()) };
        let written = std::mem::replace(&mut self.written, Ok(())).and_then(|()| file.flush());
        written.map_err(|why| cannot_write(file.path(), &why))
    }

    /// Makes the file appear, and stay.
    pub(super) fn keep(&mut self) -> Result<()> {
        self.file.as_mut().map_or(Ok(()), NewFile::publish)
    }
}
