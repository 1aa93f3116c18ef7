//! The statistics of a run, by name.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::{Bin, Totals};
use crate::message::Message;
use crate::message::syntax::write_list;

/// One reported value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A whole number.
    Integer(i128),
    /// A real number, or a time in seconds. It may be infinite.
    Number(f64),
    /// True or false.
    Flag(bool),
    /// Any text.
    Text(String),
    /// The bins of a histogram, from low to high.
    Histogram(Vec<Bin>),
    /// No value, such as the mean of no observations.
    Missing,
}

impl Value {
    /// The value as a number that can be averaged; a flag is 0 or 1.
    pub fn as_f64(&self) -> Option<f64> {
        match *self {
            Self::Integer(integer) => Some(integer as f64),
            Self::Number(number) => Some(number),
            Self::Flag(flag) => Some(flag.into()),
            Self::Text(_) | Self::Histogram(_) | Self::Missing => None,
        }
    }
}

/// NaN becomes [`Value::Missing`].
impl From<f64> for Value {
    fn from(number: f64) -> Self {
        if number.is_nan() { Self::Missing } else { Self::Number(number) }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Integer(integer) => integer.show(f),
            Self::Number(number) => number.show(f),
            Self::Flag(flag) => flag.show(f),
            Self::Text(text) => text.show(f),
            Self::Histogram(bins) => {
                let bins = bins.iter().map(|Bin { low, high, count }| {
                    fmt::from_fn(move |f| write!(f, "{low}..{high}: {count}"))
                });
                write_list(f, ["{", "}"], bins)
            }
            Self::Missing => f.write_str("missing"),
        }
    }
}

/// Named values, in the order in which the model declares them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Summary {
    entries: Vec<(String, Value)>,
    /// If there is one, what is recorded is added to it and not listed.
    pub(super) totals: Option<Totals>,
}

impl Summary {
    /// Adds a value at the end.
    pub fn push(&mut self, name: impl Into<String>, value: Value) {
        self.push_named(name.into(), value);
    }

    fn push_named(&mut self, name: String, value: Value) {
        match &mut self.totals {
            Some(totals) => totals.add_value(&name, &value),
            None => self.entries.push((name, value)),
        }
    }

    /// The value with this name, such as `wait.mean`.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.iter().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    /// The names and values, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Value)> + Clone {
        self.entries.iter().map(|(name, value)| (name.as_str(), value))
    }

    /// The number of values.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are no values.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub(crate) fn without_values(mut self) -> Self {
        self.entries.iter_mut().for_each(|(_, value)| *value = Value::Missing);
        self
    }
}

impl FromIterator<(String, Value)> for Summary {
    fn from_iter<I: IntoIterator<Item = (String, Value)>>(entries: I) -> Self {
        Self { entries: entries.into_iter().collect(), totals: None }
    }
}

impl Extend<(String, Value)> for Summary {
    fn extend<I: IntoIterator<Item = (String, Value)>>(&mut self, entries: I) {
        self.entries.extend(entries);
    }
}

impl IntoIterator for Summary {
    type Item = (String, Value);
    type IntoIter = alloc::vec::IntoIter<Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        self.entries.into_iter()
    }
}

/// One `name: value` on each line.
impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|(name, value)| writeln!(f, "{name}: {value}"))
    }
}
