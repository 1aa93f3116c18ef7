//! The dual cache on the textbook simulator. A message is a query's time of birth.

use super::work::{CLIENTS, Delays, Lookups, Responses};
use crate::dynamic::{Atomic, Coordinator, Event, Formalism, NEVER, Ticks, root, simulator};
use crate::harness::{Outcome, Run};
use devs_core::prelude::Time;
use std::collections::VecDeque;

// Ports. A model with a single input or output calls it `ONLY`.
const ONLY: usize = 0;
const HIT: usize = 0;
const MISS: usize = 1;
const REMAINDER: usize = 0;
const COMPLETE: usize = 1;
const RESPONSE: usize = 2;

struct Source {
    gaps: Delays,
    gap: Ticks,
}

impl Atomic for Source {
    fn time_advance(&self) -> Ticks {
        self.gap
    }

    fn output(&mut self, now: Ticks, out: &mut Vec<Event>) {
        out.push(Event { port: ONLY, value: now });
    }

    fn internal(&mut self, _now: Ticks) {
        self.gap = self.gaps.ticks();
    }
}

struct Queue {
    service: Delays,
    births: VecDeque<Ticks>,
    left: Ticks,
}

impl Atomic for Queue {
    fn time_advance(&self) -> Ticks {
        self.left
    }

    fn output(&mut self, _now: Ticks, out: &mut Vec<Event>) {
        out.push(Event { port: ONLY, value: self.births[0] });
    }

    fn internal(&mut self, _now: Ticks) {
        self.births.pop_front();
        self.left = if self.births.is_empty() { NEVER } else { self.service.ticks() };
    }

    fn external(&mut self, _now: Ticks, elapsed: Ticks, bag: &[Event]) {
        self.left = if self.births.is_empty() { self.service.ticks() } else { self.left - elapsed };
        self.births.push_back(bag[0].value);
    }
}

struct Switch {
    lookups: Lookups,
    held: Option<Event>,
}

impl Atomic for Switch {
    fn time_advance(&self) -> Ticks {
        if self.held.is_some() { 0 } else { NEVER }
    }

    fn output(&mut self, _now: Ticks, out: &mut Vec<Event>) {
        out.extend(self.held);
    }

    fn internal(&mut self, _now: Ticks) {
        self.held = None;
    }

    fn external(&mut self, _now: Ticks, _elapsed: Ticks, bag: &[Event]) {
        let port = if self.lookups.hit() { HIT } else { MISS };
        self.held = Some(Event { port, value: bag[0].value });
    }
}

impl Atomic for Responses {
    fn external(&mut self, now: Ticks, _elapsed: Ticks, bag: &[Event]) {
        self.add_ticks(now - bag[0].value);
    }

    fn outcome(&self, events: u64) -> Outcome {
        Outcome { events, result: self.mean() }
    }
}

fn queue(service: Delays) -> Queue {
    Queue { service, births: VecDeque::new(), left: NEVER }
}

fn client(index: usize) -> Coordinator {
    let mut client = Coordinator::new(Formalism::Classic);
    let mut gaps = Delays::source(index);
    let source = client.add(simulator(Source { gap: gaps.ticks(), gaps }));
    let queue = client.add(simulator(queue(Delays::queue(index))));
    let exact = client.add(simulator(Switch { lookups: Lookups::exact(index), held: None }));
    let partial = client.add(simulator(Switch { lookups: Lookups::partial(index), held: None }));
    client.couple((source, ONLY), (queue, ONLY));
    client.couple((queue, ONLY), (exact, ONLY));
    client.couple((exact, HIT), (None, RESPONSE));
    client.couple((exact, MISS), (partial, ONLY));
    client.couple((partial, HIT), (None, REMAINDER));
    client.couple((partial, MISS), (None, COMPLETE));
    client
}

fn proxy() -> Coordinator {
    let mut proxy = Coordinator::new(Formalism::Classic);
    for (port, service) in [(COMPLETE, Delays::slow()), (REMAINDER, Delays::fast())] {
        let queue = proxy.add(simulator(queue(service)));
        proxy.couple((None, port), (queue, ONLY));
        proxy.couple((queue, ONLY), (None, ONLY));
    }
    proxy
}

pub fn build(end: Time) -> Run {
    let mut top = Coordinator::new(Formalism::Classic);
    let clients: Vec<_> = (0..CLIENTS).map(|index| top.add(Box::new(client(index)))).collect();
    let proxy = top.add(Box::new(proxy()));
    let stats = top.add(simulator(Responses::default()));
    for client in clients {
        top.couple((client, REMAINDER), (proxy, REMAINDER));
        top.couple((client, COMPLETE), (proxy, COMPLETE));
        top.couple((client, RESPONSE), (stats, ONLY));
    }
    top.couple((proxy, ONLY), (stats, ONLY));
    root(top, end.ticks())
}
