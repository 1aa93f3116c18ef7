//! The signals of a dump: their names, their types and their values.

use std::{
    collections::BTreeMap,
    fmt::{self, Write as _},
    io::{self, Write},
};

use devs_core::{
    description::{Description, ModelDescription, Size},
    time::Attos,
};
use foldhash::fast::FixedState;
use indexmap::IndexMap;

use crate::{
    model::{clock::Clock, listen::PortName},
    record::trace::PathFilter,
};

pub(super) const TRANSITION: &str = "transition$kind";

pub(super) struct Signals {
    /// By path and name. A signal's position is its number.
    all: IndexMap<(String, String), Signal, FixedState>,
    clock: Clock,
    is_declared: bool,
}

struct Signal {
    kind: Kind,
    changes: u64,
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Flag,
    /// With its number of bits.
    Unsigned(u32),
    Signed(u32),
    Real,
    /// A time or a duration, as a real number.
    Seconds,
    /// An extension of the format that GTKWave and Surfer read.
    Text,
}

impl Kind {
    pub(super) fn of(type_name: &str) -> Self {
        match split_type(type_name) {
            ("Option", argument) => Self::of(argument),
            (name, _) => Self::of_scalar(name),
        }
    }

    /// The kind of a watched variable that shows as `text`. A modeller's own `Level` shows a word.
    pub(super) fn of_watched(type_name: &str, text: &str) -> Self {
        match split_type(type_name).0 {
            "Count" if text.parse::<u64>().is_ok() => Self::Unsigned(64),
            "Level" if text.parse::<f64>().is_ok() => Self::Real,
            _ => Self::of(type_name),
        }
    }

    fn of_scalar(name: &str) -> Self {
        match name {
            "bool" => Self::Flag,
            "u8" | "u16" | "u32" | "u64" | "usize" => Self::Unsigned(64),
            "i8" | "i16" | "i32" | "i64" | "isize" => Self::Signed(64),
            "u128" => Self::Unsigned(128),
            "i128" => Self::Signed(128),
            "f32" | "f64" => Self::Real,
            "Duration" | "DurationIn" | "Time" | "TimeIn" => Self::Seconds,
            _ => Self::Text,
        }
    }

    /// What stands before a signal's code in a change, unless `text` is no value of this kind.
    fn encode(self, text: &str, clock: Clock) -> Option<String> {
        // A watched variable may be shown by its `Debug`.
        let some = text.strip_prefix("Some(").and_then(|some| some.strip_suffix(')'));
        let text = some.filter(|_| !matches!(self, Self::Text)).unwrap_or(text);
        Some(match self {
            Self::Flag => u8::from(text.parse::<bool>().ok()?).to_string(),
            Self::Unsigned(_) => format!("b{:b} ", text.parse::<u128>().ok()?),
            // The low bits are the two's complement of a negative number.
            Self::Signed(bits) => {
                format!("b{:b} ", text.parse::<i128>().ok()? as u128 & u128::MAX >> (128 - bits))
            }
            Self::Real => format!("r{:e} ", text.parse::<f64>().ok()?),
            Self::Seconds => {
                // A value may be on a finer base than its model.
                let read = |clock: Clock| Some(clock.seconds(clock.parse(text).ok()?));
                format!("r{:e} ", read(clock).or_else(|| read(Clock::of::<Attos>()))?)
            }
            Self::Text => format!("s{} ", escaped(text)),
        })
    }

    /// The value of a `None`.
    fn unknown(self) -> &'static str {
        match self {
            Self::Flag => "x",
            Self::Real | Self::Seconds => "rNaN ",
            _ => "bx ",
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flag => f.write_str("wire 1"),
            Self::Unsigned(bits) => write!(f, "reg {bits}"),
            Self::Signed(bits) => write!(f, "integer {bits}"),
            Self::Real | Self::Seconds => f.write_str("real 64"),
            Self::Text => f.write_str("string 1"),
        }
    }
}

impl Signals {
    pub(super) fn new(clock: Clock) -> Self {
        Self { all: IndexMap::default(), clock, is_declared: false }
    }

    /// Writes a change, and returns how often the signal has been set.
    pub(super) fn set(
        &mut self,
        out: &mut dyn Write,
        (path, name): (&str, String),
        kind: Kind,
        text: &str,
    ) -> io::Result<u64> {
        let (clock, entry) = (self.clock, self.all.entry((path.to_owned(), name)));
        if self.is_declared && matches!(entry, indexmap::map::Entry::Vacant(_)) {
            let message =
                format!("`{path}` has a signal that was not foreseen; write this VCD to a file");
            return Err(io::Error::other(message));
        }
        let code = code(entry.index());
        let signal = entry.or_insert_with(|| {
            // A modeller's own type may be called `Time`.
            let fits = text == "None" || kind.encode(text, clock).is_some();
            Signal { kind: if fits { kind } else { Kind::Text }, changes: 0 }
        });
        signal.changes += 1;
        let value = signal.kind.encode(text, clock);
        writeln!(out, "{}{code}", value.as_deref().unwrap_or(signal.kind.unknown()))?;
        Ok(signal.changes)
    }

    /// Sets a signal and counts that, since the same value twice would not show.
    pub(super) fn set_counted(
        &mut self,
        out: &mut dyn Write,
        (path, name): (&str, String),
        kind: Kind,
        text: &str,
    ) -> io::Result<()> {
        let counter = counter_of(&name);
        let count = self.set(out, (path, name), kind, text)?;
        self.set(out, (path, counter), Kind::Unsigned(64), &count.to_string()).map(drop)
    }

    /// Adds every signal that the selected components could yet set.
    pub(super) fn foresee(&mut self, description: &Description, filter: &PathFilter) {
        let mut pending =
            Vec::from_iter(description.model(&description.top).map(|top| (String::new(), top)));
        while let Some((path, model)) = pending.pop() {
            if filter.selects(&path) {
                for (name, kind) in signals_of(model) {
                    self.all.entry((path.clone(), name)).or_insert(Signal { kind, changes: 0 });
                }
            }
            let dot = if path.is_empty() { "" } else { "." };
            for part in &model.components {
                let uniform = part.stretches.is_empty().then_some((&part.model, part.size.count()));
                let stretches = part.stretches.iter().map(|at| (&at.model, at.len)).chain(uniform);
                let elements = stretches
                    .flat_map(|(name, len)| std::iter::repeat_n(description.model(name), len));
                pending.extend(elements.flatten().enumerate().map(|(index, model)| {
                    let index =
                        if part.size == Size::One { String::new() } else { format!("[{index}]") };
                    (format!("{path}{dot}{}{index}", part.name), model)
                }));
            }
        }
    }

    pub(super) fn declare(&mut self, out: &mut impl Write, top: &str) -> io::Result<()> {
        self.is_declared = true;
        let mut scopes: BTreeMap<Vec<&str>, Vec<_>> = BTreeMap::new();
        for (number, ((path, name), signal)) in self.all.iter().enumerate() {
            let scope = path.split('.').filter(|step| !step.is_empty()).collect();
            scopes.entry(scope).or_default().push((signal.kind, code(number), ascii(name)));
        }
        let top = top.replace(|letter: char| !letter.is_alphanumeric(), "_");
        writeln!(out, "$scope module {} $end", ascii(&top))?;
        let mut open: &[&str] = &[];
        for (scope, signals) in &scopes {
            let shared = open.iter().zip(scope).take_while(|(open, next)| open == next).count();
            out.write_all("$upscope $end\n".repeat(open.len() - shared).as_bytes())?;
            for name in &scope[shared..] {
                writeln!(out, "$scope module {} $end", ascii(name))?;
            }
            for (kind, code, name) in signals {
                writeln!(out, "$var {kind} {code} {name} $end")?;
            }
            open = scope;
        }
        writeln!(out, "{}$enddefinitions $end", "$upscope $end\n".repeat(open.len() + 1))
    }
}

/// A type's name without its path, and its generic arguments.
fn split_type(type_name: &str) -> (&str, &str) {
    let (path, arguments) = type_name.split_once('<').unwrap_or((type_name, ""));
    (
        path.rsplit("::").next().unwrap_or(path).trim(),
        arguments.strip_suffix('>').unwrap_or(arguments),
    )
}

/// The signal of a port, as in `lane$2$input`. Brackets in a name would select its bits.
pub(super) fn port_signal(port_name: &str, event: &str) -> String {
    format!("{}${event}", port_name.replace('[', "$").replace(']', ""))
}

fn counter_of(name: &str) -> String {
    format!("{name}$count")
}

fn signals_of(model: &ModelDescription) -> Vec<(String, Kind)> {
    let mut counted =
        Vec::from_iter((!model.kind.is_coupled()).then(|| (TRANSITION.to_owned(), Kind::Text)));
    for (event, ports) in [("input", &model.inputs), ("output", &model.outputs)] {
        for port in ports {
            let lanes = (0..port.len.unwrap_or(1)).map(|lane| port.len.map(|_| lane));
            let names = lanes.map(|lane| port_signal(&PortName(port, lane).to_string(), event));
            counted.extend(names.map(|name| (name, Kind::of(&port.type_name))));
        }
    }
    let counters: Vec<_> =
        counted.iter().map(|(name, _)| (counter_of(name), Kind::Unsigned(64))).collect();
    let watched = model.state.iter().filter(|variable| variable.watched);
    let watched =
        watched.map(|variable| (variable.name.clone(), Kind::of_watched(&variable.type_name, "0")));
    counted.into_iter().chain(counters).chain(watched).collect()
}

/// A signal's identifier: its number, in letters.
fn code(number: usize) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        let mut digits =
            std::iter::successors(Some(number), |rest| (*rest >= 26).then(|| rest / 26));
        digits.try_for_each(|rest| f.write_char(char::from(b'A' + (rest % 26) as u8)))
    })
}

/// A name in the letters that the format allows: `café` is `caf_u00e9`.
fn ascii(name: &str) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        name.chars().try_for_each(|letter| match letter {
            '!'..='~' => f.write_char(letter),
            _ => write!(f, "_u{:04x}", u32::from(letter)),
        })
    })
}

/// Text as one word, with octal escapes.
fn escaped(text: &str) -> impl fmt::Display {
    fmt::from_fn(move |f| {
        text.bytes().try_for_each(|byte| match byte {
            b'!'..=b'~' if byte != b'\\' => f.write_char(char::from(byte)),
            _ => write!(f, "\\{byte:03o}"),
        })
    })
}
