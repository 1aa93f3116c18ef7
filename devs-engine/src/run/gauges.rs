//! The numbers that can be read off watched variables.

use std::fmt::Write;

use devs_core::{
    Message,
    inspect::{Parts, Watched},
};

use crate::{
    model::clock::{Clock, Ticks},
    settings::{Pattern, any_matches},
};

/// The numbers whose names match some patterns.
pub(super) struct Gauges {
    variables: Vec<(Watched, Vec<Gauge>)>,
    clock: Clock,
    text: String,
}

/// One number of a variable.
#[derive(Clone, Copy, PartialEq)]
enum Gauge {
    Value,
    /// Of a list or a map.
    Length,
    Element(usize),
}

impl Gauges {
    /// What each variable offers follows from the value that it has now.
    pub(super) fn new(parts: Parts, patterns: &[String], clock: Clock) -> Self {
        let reached = parts.watched(&|path| patterns.iter().any(|it| Pattern(it).reaches(path)));
        let with_gauges = |watched: Watched| {
            let mut gauges = Gauge::all_of(&parts.show(&watched).to_string(), clock);
            gauges.retain(|gauge| any_matches(patterns, &gauge.name(&watched)));
            (!gauges.is_empty()).then_some((watched, gauges))
        };
        let variables = reached.into_iter().filter_map(with_gauges).collect();
        Self { variables, clock, text: String::new() }
    }

    /// Those that were found at the start of a saved run, given their `names` in order.
    pub(super) fn named(parts: Parts, patterns: &[String], names: &[&str], clock: Clock) -> Self {
        let reached = parts.watched(&|path| patterns.iter().any(|it| Pattern(it).reaches(path)));
        let (mut names, mut variables) = (names.iter().peekable(), Vec::new());
        for watched in reached {
            let mut gauges = Vec::new();
            while let Some(gauge) = names.peek().and_then(|name| Gauge::named(name, &watched)) {
                gauges.push(gauge);
                names.next();
            }
            variables.extend((!gauges.is_empty()).then_some((watched, gauges)));
        }
        Self { variables, clock, text: String::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.variables.iter().map(|(_, gauges)| gauges.len()).sum()
    }

    /// Whether any of them can change between events.
    pub(super) fn flow(&self, parts: Parts) -> bool {
        self.variables.iter().any(|(watched, _)| parts.flows(watched))
    }

    pub(super) fn names(&self) -> impl Iterator<Item = String> {
        self.variables.iter().flat_map(|(watched, gauges)| gauges.iter().map(|it| it.name(watched)))
    }

    /// Gives `each` the number of every gauge and its value at `time`, which is NaN if it has none.
    pub(super) fn read(&mut self, parts: Parts, time: Ticks, mut each: impl FnMut(usize, f64)) {
        let mut numbers = 0..;
        for (watched, gauges) in &self.variables {
            self.text.clear();
            _ = write!(self.text, "{}", parts.show_at(watched, time));
            let items = if gauges[0] == Gauge::Value { None } else { items(&self.text) };
            for (gauge, at) in gauges.iter().zip(&mut numbers) {
                let value = match (*gauge, &items) {
                    (Gauge::Value, _) => number(&self.text, self.clock),
                    (Gauge::Length, Some(items)) => Some(items.len() as f64),
                    (Gauge::Element(index), Some(items)) => {
                        items.get(index).and_then(|item| number(item, self.clock))
                    }
                    (_, None) => None,
                };
                each(at, value.filter(|value| value.is_finite()).unwrap_or(f64::NAN));
            }
        }
    }
}

impl Gauge {
    fn all_of(text: &str, clock: Clock) -> Vec<Self> {
        let Some(items) = items(text) else {
            return Vec::from_iter(number(text, clock).map(|_| Self::Value));
        };
        let numeric = (0..items.len()).filter(|&at| number(&items[at], clock).is_some());
        numeric.map(Self::Element).chain([Self::Length]).collect()
    }

    fn named(name: &str, watched: &Watched) -> Option<Self> {
        Some(match name.strip_prefix(watched.path())? {
            "" => Self::Value,
            ".len" => Self::Length,
            index => Self::Element(index.strip_prefix('[')?.strip_suffix(']')?.parse().ok()?),
        })
    }

    fn name(self, watched: &Watched) -> String {
        match self {
            Self::Value => watched.path().to_owned(),
            Self::Length => format!("{}.len", watched.path()),
            Self::Element(index) => format!("{}[{index}]", watched.path()),
        }
    }
}

/// A number, a flag as 0 or 1, a time in seconds, or NaN for `None`.
fn number(text: &str, clock: Clock) -> Option<f64> {
    match text.strip_prefix("Some(").and_then(|rest| rest.strip_suffix(')')).unwrap_or(text) {
        "None" => Some(f64::NAN),
        "false" => Some(0.0),
        "true" => Some(1.0),
        text => text.parse().ok().or_else(|| Some(clock.seconds(clock.parse(text).ok()?))),
    }
}

/// The elements of a list, or the entries of a map.
fn items(text: &str) -> Option<Vec<String>> {
    let inside = text.strip_prefix(['[', '{'])?.strip_suffix([']', '}'])?;
    // In brackets, so that a lone element which is a list stays one.
    Vec::parse(&format!("[{inside}]")).ok()
}
