//! Finds where a value stands in a JSON text.

use std::{collections::HashMap, ops::Range};

use serde_json::value::RawValue;

/// One step down from an object or an array.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    Key(&'static str),
    Item(usize),
}

/// Splits each object and array at most once, however many values are looked up.
pub struct Locator<'a> {
    text: &'a str,
    objects: HashMap<usize, HashMap<String, &'a RawValue>>,
    arrays: HashMap<usize, Vec<&'a RawValue>>,
}

impl<'a> Locator<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, objects: HashMap::new(), arrays: HashMap::new() }
    }

    /// The bytes of the value at `path`, or of the last value on the way that exists.
    pub fn find(&mut self, path: impl IntoIterator<Item = Step>) -> Range<usize> {
        let mut value = self.text.trim();
        for step in path {
            let Some(inner) = self.step(value, step) else { break };
            value = inner.get();
        }
        self.offset(value)..self.offset(value) + value.len()
    }

    // Inline for the same reason as `read`.
    #[inline]
    fn step(&mut self, value: &'a str, step: Step) -> Option<&'a RawValue> {
        let offset = self.offset(value);
        match step {
            Step::Key(key) => {
                let split = || serde_json::from_str(value).unwrap_or_default();
                self.objects.entry(offset).or_insert_with(split).get(key).copied()
            }
            Step::Item(number) => {
                let split = || serde_json::from_str(value).unwrap_or_default();
                self.arrays.entry(offset).or_insert_with(split).get(number).copied()
            }
        }
    }

    /// A raw value borrows from the text, so its address tells where it is.
    fn offset(&self, value: &str) -> usize {
        value.as_ptr().addr() - self.text.as_ptr().addr()
    }
}
