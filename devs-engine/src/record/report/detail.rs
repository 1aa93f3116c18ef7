//! The log as tables for the page, with each message tied to the events at its two ends.

use std::collections::{BTreeMap, HashMap};

use devs_core::observe::Direction;
use indexmap::IndexSet;
use serde::{Serialize, Serializer};

use super::{
    activity::kind_number,
    log::{Entry, Event, Hop, Log, Moment, Text},
};
use crate::model::clock::{Clock, Ticks};

/// The kind of event that stands for an input of the top model.
const INPUT: usize = 4;

/// `web/src/types.d.ts` names the columns.
#[derive(Default, Serialize)]
pub(super) struct Detail<'a> {
    texts: IndexSet<&'a str>,
    places: IndexSet<&'a str>,
    origin: f64,
    instants: Vec<(String, f64)>,
    steps: Vec<(usize, u64)>,
    events: Vec<Vec<usize>>,
    messages: Vec<MessageRow>,
    before: BTreeMap<usize, Vec<usize>>,
    thinned: bool,
}

/// Declares a struct that is written as an array, without its fields' names.
macro_rules! row {
    ($name:ident { $($field:ident: $type:ty),* }) => {
        struct $name { $($field: $type),* }

        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                ($(&self.$field),*).serialize(serializer)
            }
        }
    };
}

row!(MessageRow { position: usize, event: Option<usize>, hops: Vec<HopRow>, step: usize });
row!(HopRow {
    place: usize,
    is_output: u8,
    port: usize,
    lane: Option<usize>,
    value: usize,
    event: Option<usize>
});

impl<'a> Detail<'a> {
    pub fn new(log: &'a Log, clock: Clock) -> Self {
        let origin = log.entries.front().map_or(0, |(moment, _)| moment.time);
        let detail =
            Self { origin: clock.seconds(origin), thinned: log.thinned, ..Self::default() };
        let mut linker = Linker { detail, clock, origin, now: None, atomics: HashMap::new() };
        for (moment, entry) in &log.entries {
            linker.reach(*moment);
            match entry {
                Entry::Event(event) => linker.event(event),
                Entry::Hop(hop) => linker.hop(hop),
            }
        }
        linker.detail
    }

    fn numbers(&mut self, texts: impl IntoIterator<Item = &'a Text>) -> Vec<usize> {
        texts.into_iter().map(|text| self.texts.insert_full(text).0).collect()
    }
}

struct Linker<'a> {
    detail: Detail<'a>,
    clock: Clock,
    origin: Ticks,
    now: Option<Moment>,
    atomics: HashMap<usize, Ends>,
}

/// The messages of one atomic model that are not yet tied to an event.
#[derive(Default)]
struct Ends {
    /// Its latest event, and that event's step.
    latest: Option<(usize, usize)>,
    /// Messages that it sent ahead of its event, as in a parallel round.
    sent: Vec<usize>,
    /// Hops at its inputs, by message and position, that wait for its next event.
    received: Vec<(usize, usize)>,
}

impl<'a> Linker<'a> {
    fn reach(&mut self, moment: Moment) {
        let Detail { instants, steps, .. } = &mut self.detail;
        let last = self.now.replace(moment);
        if last.is_none_or(|last| last.time != moment.time) {
            let seconds = self.clock.seconds(moment.time - self.origin);
            instants.push((self.clock.show(moment.time).to_string(), seconds));
        }
        if last.is_none_or(|last| last.step != moment.step) {
            steps.push((instants.len() - 1, moment.counter));
        }
    }

    fn event(&mut self, event: &'a Event) {
        let detail = &mut self.detail;
        let (number, step) = (detail.events.len(), detail.steps.len() - 1);
        let mut row = vec![step, detail.places.insert_full(&event.path).0, kind_number(event.kind)];
        row.extend(
            detail.numbers([&event.elapsed, &event.planned].into_iter().chain(&event.after)),
        );
        detail.events.push(row);

        let ends = self.atomics.entry(event.atomic).or_default();
        if ends.latest.replace((number, step)).is_none()
            && let Some(before) = &event.before
        {
            let before = detail.numbers(before);
            detail.before.insert(number, before);
        }
        for message in ends.sent.drain(..) {
            if detail.messages[message].step == step {
                detail.messages[message].event = Some(number);
            }
        }
        for (message, hop) in ends.received.drain(..) {
            detail.messages[message].hops[hop].event = Some(number);
        }
    }

    fn hop(&mut self, hop: &'a Hop) {
        // The window may begin partway along a route.
        if hop.starts_message || self.detail.messages.is_empty() {
            self.begin_message(hop);
        }
        let (detail, crossing) = (&mut self.detail, &hop.crossing);
        let is_output = crossing.direction == Direction::Output;
        let place = detail.places.insert_full(&hop.path).0;
        let value = detail.texts.insert_full(&hop.value).0;
        let message = detail.messages.len() - 1;
        let hops = &mut detail.messages[message].hops;
        if let Some(receiver) =
            crossing.place.as_atomic().filter(|_| !is_output && !hop.is_passed_on)
        {
            self.atomics.entry(receiver).or_default().received.push((message, hops.len()));
        }
        let (is_output, port, lane) = (is_output.into(), crossing.port, crossing.lane);
        hops.push(HopRow { place, is_output, port, lane, value, event: None });
    }

    fn begin_message(&mut self, hop: &Hop) {
        let detail = &mut self.detail;
        let step = detail.steps.len() - 1;
        let event = if let Some(sender) = hop.crossing.sender {
            let ends = self.atomics.entry(sender).or_default();
            let event = ends.latest.filter(|latest| hop.is_deferred || latest.1 == step);
            if event.is_none() && !hop.is_deferred {
                ends.sent.push(detail.messages.len());
            }
            event.map(|(number, _)| number)
        } else {
            let (top, nothing) = (detail.places.insert_full("").0, detail.texts.insert_full("").0);
            detail.events.push(vec![step, top, INPUT, nothing, nothing]);
            Some(detail.events.len() - 1)
        };
        let position = detail.events.len();
        detail.messages.push(MessageRow { position, event, hops: Vec::new(), step });
    }
}
