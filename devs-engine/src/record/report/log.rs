//! The events and messages in the window, and how much of the page they will take.

use std::{
    collections::{HashMap, VecDeque},
    rc::Rc,
};

use devs_core::observe::Transition;
use foldhash::fast::FixedState;

use crate::model::{clock::Ticks, listen::Crossing};

/// Generous sizes in the page, without the texts.
const EVENT_BYTES: usize = 90;
const VARIABLE_BYTES: usize = 6;
const HOP_BYTES: usize = 34;

pub(super) type Text = Rc<str>;

#[derive(Clone, Copy, Default)]
pub(super) struct Moment {
    pub time: Ticks,
    pub counter: u64,
    pub step: u64,
}

pub(super) enum Entry {
    Event(Event),
    Hop(Hop),
}

pub(super) struct Event {
    pub atomic: usize,
    pub kind: Transition,
    pub path: Text,
    pub elapsed: Text,
    pub planned: Text,
    pub before: Option<Box<[Text]>>,
    pub after: Box<[Text]>,
}

/// A message at one port on its route.
pub(super) struct Hop {
    pub crossing: Crossing,
    pub starts_message: bool,
    /// Whether the port's model sends a round after the event, as the update style does.
    pub is_deferred: bool,
    /// Whether it is at an input that a pool passes on to its members.
    pub is_passed_on: bool,
    pub path: Text,
    pub value: Text,
}

#[derive(Default)]
pub(super) struct Log {
    pub entries: VecDeque<(Moment, Entry)>,
    /// Whether messages were left out.
    pub thinned: bool,
    /// How many times the entries hold each text. The page holds it once.
    uses: HashMap<Text, usize, FixedState>,
    events: usize,
    bytes: usize,
    budget: usize,
    /// What the hops since the last event or step have added.
    burst: usize,
}

impl Log {
    pub fn new(budget: usize) -> Self {
        Self { budget, ..Self::default() }
    }

    /// Initial transitions do not count.
    pub fn events(&self) -> usize {
        self.events
    }

    pub fn is_full(&self) -> bool {
        self.bytes >= self.budget
    }

    pub fn begin_step(&mut self) {
        self.burst = 0;
    }

    /// A parallel round reports all its messages before any event, so they must leave room.
    pub fn admits_hop(&mut self) -> bool {
        let admitted = self.burst < self.budget / 2 && self.bytes < self.budget + self.budget / 16;
        self.thinned |= !admitted;
        admitted
    }

    /// A text for one place in the next entry.
    pub fn text(&mut self, text: &str) -> Text {
        let shared = self.uses.get_key_value(text).map(|(shared, _)| Rc::clone(shared));
        let shared = shared.unwrap_or_else(|| {
            self.grow(page_bytes(text));
            text.into()
        });
        *self.uses.entry(Rc::clone(&shared)).or_default() += 1;
        shared
    }

    pub fn push(&mut self, moment: Moment, entry: Entry) {
        self.grow(entry.bytes());
        self.events += entry.events();
        if matches!(entry, Entry::Event(_)) {
            self.burst = 0;
        }
        self.entries.push_back((moment, entry));
    }

    /// Drops the oldest entries until the rest fit.
    pub fn keep_last(&mut self, events: usize) {
        while (self.events > events || self.is_full())
            && let Some((_, entry)) = self.entries.pop_front()
        {
            self.events -= entry.events();
            self.bytes -= entry.bytes();
            match &entry {
                Entry::Hop(Hop { path, value, .. }) => self.release([path, value]),
                Entry::Event(Event { path, elapsed, planned, before, after, .. }) => {
                    self.release([path, elapsed, planned]);
                    self.release(before.iter().flatten().chain(after));
                }
            }
        }
    }

    fn grow(&mut self, bytes: usize) {
        self.bytes += bytes;
        self.burst += bytes;
    }

    fn release<'a>(&mut self, texts: impl IntoIterator<Item = &'a Text>) {
        for text in texts {
            if let Some(uses) = self.uses.get_mut(text) {
                *uses -= 1;
                if *uses == 0 {
                    self.uses.remove(text);
                    self.bytes -= page_bytes(text);
                }
            }
        }
    }
}

impl Entry {
    fn events(&self) -> usize {
        usize::from(matches!(self, Self::Event(event) if event.kind != Transition::Initial))
    }

    fn bytes(&self) -> usize {
        match self {
            Self::Event(event) => EVENT_BYTES + 2 * VARIABLE_BYTES * event.after.len(),
            // An input from outside is also shown as an event.
            Self::Hop(hop) if hop.starts_message && hop.crossing.sender.is_none() => {
                HOP_BYTES + EVENT_BYTES
            }
            Self::Hop(_) => HOP_BYTES,
        }
    }
}

/// As an item of a JSON array in a script element.
fn page_bytes(text: &str) -> usize {
    let escaped = |byte| match byte {
        b'<' | ..b' ' => 6,
        b'"' | b'\\' => 2,
        _ => 1,
    };
    3 + text.bytes().map(escaped).sum::<usize>()
}
