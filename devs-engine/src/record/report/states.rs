//! States and payloads as short texts.

use std::{
    collections::HashMap,
    fmt::{self, Display, Write},
};

use devs_core::{
    description::{Located, Variable},
    observe::State,
};

use crate::model::listen;

/// The most bytes shown of one value.
const LONGEST: usize = 1_000;
/// Enough for a number, or for a tally up to its mean.
const LONGEST_READING: usize = 80;
/// How far a watched collection is read, to count its items for the plot.
const LONGEST_COUNTED: usize = 1 << 16;
/// Past this many bytes in all, a model's latest state is forgotten.
const BUDGET: usize = 128 << 20;
/// Ends each variable's text. No text holds it.
const END: char = '\0';

/// The latest state of each atomic model, which its next event shows as the state before.
pub(super) struct States {
    latest: Vec<Latest>,
    /// Those of the atomic models in pools.
    in_pools: HashMap<usize, Latest>,
    bytes: usize,
    scratch: String,
}

#[derive(Clone, Default)]
struct Latest {
    texts: String,
    variables: Option<usize>,
}

impl States {
    pub fn new(atomics: usize) -> Self {
        let latest = vec![Latest::default(); atomics];
        Self { latest, in_pools: HashMap::new(), bytes: 0, scratch: String::new() }
    }

    pub fn forget(&mut self, atomic: usize) {
        self.bytes -= self.in_pools.remove(&atomic).map_or(0, |latest| latest.texts.capacity());
    }

    fn latest(&mut self, atomic: usize) -> &mut Latest {
        self.latest.get_mut(atomic).unwrap_or_else(|| self.in_pools.entry(atomic).or_default())
    }

    pub fn get(&self, atomic: usize) -> Option<impl Iterator<Item = &str>> {
        let texts = &self.latest.get(atomic).or_else(|| self.in_pools.get(&atomic))?.texts;
        (!texts.is_empty()).then(|| texts.split_terminator(END))
    }

    /// Keeps a state that is shown, with the lengths of its watched collections.
    pub fn update(
        &mut self,
        atomic: usize,
        state: &dyn State,
        variables: &[Variable],
    ) -> impl Iterator<Item = &str> {
        self.store(atomic, state, variables.iter().map(|variable| variable.watched));
        self.scratch.split_terminator(END)
    }

    /// Keeps a state that will most likely be replaced unseen, as cheaply as possible.
    pub fn remember<'a>(
        &mut self,
        atomic: usize,
        state: &dyn State,
        locate: &dyn Fn() -> Option<Located<'a>>,
    ) {
        let variables = *self
            .latest(atomic)
            .variables
            .get_or_insert_with(|| locate().map_or(0, |place| place.model.state.len()));
        self.store(atomic, state, std::iter::repeat_n(false, variables));
    }

    fn store(&mut self, atomic: usize, state: &dyn State, counted: impl Iterator<Item = bool>) {
        self.scratch.clear();
        for (variable, counted) in counted.enumerate() {
            append(&mut self.scratch, &fmt::from_fn(|f| state.show(variable, f)), LONGEST, counted);
            self.scratch.push(END);
        }
        let mut texts = std::mem::take(&mut self.latest(atomic).texts);
        self.bytes -= texts.capacity();
        if self.bytes + self.scratch.len() <= BUDGET {
            texts.clone_from(&self.scratch);
        } else {
            texts = String::new();
        }
        self.bytes += texts.capacity();
        self.latest(atomic).texts = texts;
    }
}

/// A value, cut short if it is long.
pub(super) fn excerpt(value: &dyn Display) -> String {
    let mut text = String::new();
    append(&mut text, value, LONGEST, false);
    text
}

/// As much of a watched value as a plot needs.
pub(super) fn reading(value: &dyn Display) -> String {
    let mut text = String::new();
    append(&mut text, value, LONGEST_READING, true);
    text
}

fn append(text: &mut String, value: &dyn Display, longest: usize, counted: bool) {
    let (start, limit) = (text.len(), if counted { LONGEST_COUNTED } else { longest });
    let bounded = fmt::from_fn(|f| {
        let mut bounded = Bounded { inner: f, room: limit + 1 };
        write!(bounded, "{value}").or_else(|error| (bounded.room == 0).then_some(()).ok_or(error))
    });
    listen::write_text(text, &bounded);
    let whole = &text[start..];
    if whole.len() > longest {
        let items = if whole.len() <= limit { count_items(whole) } else { None };
        text.truncate(text.floor_char_boundary(start + longest));
        text.push('…');
        text.extend(items.map(|items| format!(" ({items} items)")));
    }
}

/// Fails once it is full, so that a huge value costs no more than a small one.
struct Bounded<W> {
    inner: W,
    room: usize,
}

impl<W: Write> Write for Bounded<W> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let part = &text[..text.ceil_char_boundary(self.room)];
        self.room = self.room.saturating_sub(part.len());
        if part.contains(END) {
            self.inner.write_str(&part.replace(END, "␀"))?;
        } else {
            self.inner.write_str(part)?;
        }
        if self.room == 0 { Err(fmt::Error) } else { Ok(()) }
    }
}

/// The length of a list, set or map that is not empty.
fn count_items(text: &str) -> Option<usize> {
    let mut letters = text.strip_prefix(['[', '{'])?.chars();
    let (mut items, mut depth, mut quoted) = (1, 0, false);
    while let Some(letter) = letters.next() {
        match letter {
            '\\' if quoted => _ = letters.next(),
            '"' => quoted = !quoted,
            _ if quoted => {}
            '[' | '{' | '(' => depth += 1,
            ']' | '}' | ')' => depth -= 1,
            ',' if depth == 0 => items += 1,
            _ => {}
        }
    }
    Some(items)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_value_is_cut_between_letters() {
        let endless = fmt::from_fn(|f| {
            loop {
                f.write_str("é€")?;
            }
        });
        assert_eq!(excerpt(&endless), "é€".repeat(200) + "…");
    }

    #[test]
    fn a_long_watched_list_keeps_its_length() {
        let text = reading(&format!("{:?}", vec![(1, "a, \"[b"); 500]));
        assert!(text.ends_with("… (500 items)"), "{text}");
    }
}
