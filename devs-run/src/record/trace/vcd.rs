//! A trace as a value change dump, for waveform viewers.
//!
//! The format declares its signals first. So that only those that occur are declared, the changes
//! wait in a temporary file until the run ends.

use std::{
    collections::BTreeMap,
    fmt,
    fs::File,
    io::{self, BufWriter, Seek, Write},
};

use devs_files::{NewFile, cannot_write, error::Result};
use indexmap::IndexMap;

use super::{MessageRecord, Moment, TransitionRecord, Writer};
use crate::{model::clock::Ticks, settings::Settings, version::FORMAT_VERSION};

pub(super) struct Vcd {
    file: NewFile,
    changes: BufWriter<File>,
    top: String,
    /// By path and name. A signal's position is its number.
    signals: IndexMap<(String, String), Signal>,
    time: Option<Ticks>,
}

struct Signal {
    kind: Kind,
    changes: u64,
}

#[derive(Clone, Copy)]
enum Kind {
    Flag,
    Unsigned,
    Signed,
    Real,
    /// An extension of the format that GTKWave and Surfer read.
    Text,
}

impl Kind {
    fn of(type_name: &str) -> Self {
        match type_name {
            "bool" => Self::Flag,
            "u8" | "u16" | "u32" | "u64" | "usize" => Self::Unsigned,
            "i8" | "i16" | "i32" | "i64" | "isize" => Self::Signed,
            "f32" | "f64" => Self::Real,
            _ => Self::Text,
        }
    }

    fn declaration(self) -> &'static str {
        match self {
            Self::Flag => "wire 1",
            Self::Unsigned => "reg 64",
            Self::Signed => "integer 64",
            Self::Real => "real 64",
            Self::Text => "string 1",
        }
    }
}

impl Vcd {
    pub(super) fn new(file: NewFile) -> Result<Self> {
        // Beside the trace, since the system's temporary folder may be in memory.
        let beside = file.folder().map_or_else(tempfile::tempfile, tempfile::tempfile_in);
        let changes = BufWriter::new(beside.map_err(|error| cannot_write(file.path(), &error))?);
        Ok(Self { file, changes, top: String::new(), signals: IndexMap::new(), time: None })
    }

    fn advance(&mut self, time: Ticks) -> io::Result<()> {
        if self.time.replace(time) == Some(time) {
            Ok(())
        } else {
            writeln!(self.changes, "#{time}")
        }
    }

    /// Returns how often the signal has been set.
    fn set(&mut self, path: &str, name: String, kind: Kind, text: &str) -> io::Result<u64> {
        let entry = self.signals.entry((path.to_owned(), name));
        let code = code(entry.index());
        let signal = entry.or_insert(Signal { kind, changes: 0 });
        signal.changes += 1;
        let out = &mut self.changes;
        match (signal.kind, text.parse::<i128>()) {
            (Kind::Flag, _) => writeln!(out, "{}{code}", u8::from(text == "true")),
            // The low 64 bits are the two's complement of a negative number.
            (Kind::Unsigned | Kind::Signed, Ok(number)) => {
                writeln!(out, "b{:b} {code}", number as u64)
            }
            (Kind::Unsigned | Kind::Signed, Err(_)) => writeln!(out, "bx {code}"),
            (Kind::Real, _) => writeln!(out, "r{:e} {code}", text.parse().unwrap_or(f64::NAN)),
            (Kind::Text, _) => writeln!(out, "s{} {code}", escaped(text)),
        }?;
        Ok(signal.changes)
    }

    /// Sets a signal and counts that, since the same value twice would not show.
    fn set_counted(&mut self, path: &str, name: String, kind: Kind, text: &str) -> io::Result<()> {
        let counter = format!("{name}$count");
        let count = self.set(path, name, kind, text)?;
        self.set(path, counter, Kind::Unsigned, &count.to_string()).map(drop)
    }

    fn declare(&mut self) -> io::Result<()> {
        let mut scopes: BTreeMap<Vec<&str>, Vec<_>> = BTreeMap::new();
        for (number, ((path, name), signal)) in self.signals.iter().enumerate() {
            let scope = path.split('.').filter(|step| !step.is_empty()).collect();
            scopes.entry(scope).or_default().push((signal.kind.declaration(), code(number), name));
        }
        let (file, mut open): (_, &[&str]) = (&mut self.file, &[]);
        writeln!(file, "$scope module {} $end", self.top)?;
        for (scope, signals) in &scopes {
            let shared = open.iter().zip(scope).take_while(|(open, next)| open == next).count();
            file.write_all("$upscope $end\n".repeat(open.len() - shared).as_bytes())?;
            for name in &scope[shared..] {
                writeln!(file, "$scope module {name} $end")?;
            }
            for (declaration, code, name) in signals {
                writeln!(file, "$var {declaration} {code} {name} $end")?;
            }
            open = scope;
        }
        writeln!(file, "{}$enddefinitions $end", "$upscope $end\n".repeat(open.len() + 1))
    }
}

impl Writer for Vcd {
    fn begin(&mut self, settings: &Settings) -> io::Result<()> {
        self.top = settings.model.replace(|letter: char| !letter.is_alphanumeric(), "_");
        writeln!(self.file, "$version devs-trace {FORMAT_VERSION} $end")?;
        match &*settings.tick {
            tick @ ("1s" | "1ms" | "1us" | "1ns" | "1ps" | "1fs") => {
                writeln!(self.file, "$timescale {tick} $end")
            }
            tick => writeln!(self.file, "$comment Times count ticks of {tick}. $end"),
        }
    }

    fn message(&mut self, at: Moment, record: &MessageRecord) -> io::Result<()> {
        self.advance(at.time)?;
        // Brackets in a signal's name would select its bits.
        let port = record.port_name.replace('[', "$").replace(']', "");
        let (name, kind) = (format!("{port}${}", record.event), Kind::of(&record.port.type_name));
        self.set_counted(record.path, name, kind, &record.value)
    }

    fn transition(&mut self, at: Moment, record: &TransitionRecord) -> io::Result<()> {
        self.advance(at.time)?;
        self.set_counted(record.path, "transition$kind".to_owned(), Kind::Text, record.event)?;
        for (variable, text) in &record.watched {
            self.set(record.path, variable.name.clone(), Kind::of(&variable.type_name), text)?;
        }
        Ok(())
    }

    fn end(&mut self, at: Moment, _reason: &str) -> io::Result<()> {
        self.advance(at.time)?;
        self.declare()?;
        self.changes.rewind()?;
        io::copy(self.changes.get_mut(), &mut self.file).map(drop)
    }

    fn commit(self: Box<Self>, written: io::Result<()>) -> Result<()> {
        self.file.commit_if(written)
    }
}

/// A signal's identifier: its number, in letters.
fn code(number: usize) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        let mut digits =
            std::iter::successors(Some(number), |rest| (*rest >= 26).then(|| rest / 26));
        digits.try_for_each(|rest| write!(f, "{}", char::from(b'A' + (rest % 26) as u8)))
    })
}

/// Text as one word, with octal escapes.
fn escaped(text: &str) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        text.bytes().try_for_each(|byte| match byte {
            b'!'..=b'~' if byte != b'\\' => write!(f, "{}", char::from(byte)),
            _ => write!(f, "\\{byte:03o}"),
        })
    })
}
