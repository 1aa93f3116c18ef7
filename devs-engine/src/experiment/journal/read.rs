//! Reads a journal, which may have been cut off in the middle of a line.

use std::{
    io::{BufRead, BufReader, Read},
    path::Path,
};

use devs_files::{
    error::{Error, Result, printable},
    open_input,
};
use serde_json::Value;

use super::{Header, header::FORMAT};
use crate::{
    results::RunResult,
    settings::{MAX_RUNS, MAX_SAMPLES},
    version::check_version,
};

const MAX_LINE_MIB: u64 = 256;
/// A run's line also holds its samples, each of which takes up to 25 bytes.
const MAX_SAMPLED_LINE_MIB: u64 = MAX_LINE_MIB + ((25 * MAX_SAMPLES as u64) >> 20);

/// What a journal holds.
pub struct Stored {
    pub header: Header,
    pub runs: Vec<RunResult>,
    /// The number of bytes up to the end of the last whole record, without its line end.
    pub(super) whole: u64,
}

struct Lines<'a> {
    path: &'a Path,
    reader: BufReader<Box<dyn Read>>,
    /// The line read last, with its line end.
    bytes: Vec<u8>,
    number: usize,
    start: u64,
    most_mib: u64,
}

#[inline]
pub fn read_header(path: &Path) -> Result<Header> {
    Lines::open(path)?.header()
}

#[inline]
pub fn read(path: &Path) -> Result<Stored> {
    let mut lines = Lines::open(path)?;
    let header = lines.header()?;
    read_runs(lines, header)
}

fn read_runs(mut lines: Lines<'_>, header: Header) -> Result<Stored> {
    let mut stored = Stored { header, runs: Vec::new(), whole: lines.end() };
    let mut seen = vec![false; stored.header.settings.run_count() as usize];
    stored.runs.reserve(stored.header.run_count() as usize);
    while lines.advance()? {
        let mut run: RunResult = match serde_json::from_slice(lines.record()) {
            Ok(run) => run,
            Err(_) if !lines.bytes.ends_with(b"\n") => break,
            Err(why) => return Err(lines.error(&format!("this is not the result of a run: {why}"))),
        };
        let Some(position) = stored.header.position(run.id) else {
            return Err(lines.error("this run is no part of the journal's experiment or shard"));
        };
        if std::mem::replace(&mut seen[position as usize], true) {
            return Err(lines.error("this run is in the journal twice"));
        }
        run.forget_unmeasured(&stored.header.settings.warm_up);
        run.add_to(&mut stored.runs);
        stored.whole = lines.end();
    }
    Ok(stored)
}

impl<'a> Lines<'a> {
    fn open(path: &'a Path) -> Result<Self> {
        let file = open_input(path).map_err(|error| Error::in_file(path, error))?;
        Ok(Self {
            path,
            reader: BufReader::new(file),
            bytes: Vec::new(),
            number: 0,
            start: 0,
            most_mib: MAX_LINE_MIB,
        })
    }

    /// Moves to the next line that is not blank, if there is one.
    fn advance(&mut self) -> Result<bool> {
        loop {
            (self.start, self.number) = (self.start + self.bytes.len() as u64, self.number + 1);
            self.bytes.clear();
            let most = self.most_mib;
            let read = (&mut self.reader).take(most << 20).read_until(b'\n', &mut self.bytes);
            if read.map_err(|error| Error::in_file(self.path, error))? as u64 == most << 20 {
                return Err(self.error(&format!("the line is past the limit of {most} MiB")));
            }
            if self.bytes.is_empty() || !self.record().is_empty() {
                return Ok(!self.bytes.is_empty());
            }
        }
    }

    #[inline]
    fn header(&mut self) -> Result<Header> {
        self.advance()?;
        let header: Value = serde_json::from_slice(self.record()).unwrap_or_default();
        if header["format"] != FORMAT {
            let message = "this is not a journal as --journal and --shard write them, in UTF-8";
            return Err(Error::in_file(self.path, message));
        }
        check_version(&header["version"].to_string()).map_err(|why| self.error(&why))?;
        let header: Header = serde_json::from_value(header)
            .map_err(|why| self.error(&format!("the header is damaged: {why}")))?;
        if !(1..=MAX_RUNS).contains(&header.settings.run_count()) {
            return Err(self.error(&format!("an experiment has from 1 to {MAX_RUNS} runs")));
        }
        if !header.settings.study.sample.is_empty() {
            self.most_mib = MAX_SAMPLED_LINE_MIB;
        }
        Ok(header)
    }

    fn record(&self) -> &[u8] {
        self.bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&self.bytes).trim_ascii()
    }

    fn end(&self) -> u64 {
        self.start + self.bytes.trim_ascii_end().len() as u64
    }

    fn error(&self, message: &str) -> Error {
        Error::at_line(self.path, self.number, printable(message))
    }
}
