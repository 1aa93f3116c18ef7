//! The processor of a coupled model.

use super::event_list::EventList;
use super::{Event, NEVER, Processor, Ticks};
use crate::harness::Outcome;

/// What a coordinator does when several children are due.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Formalism {
    /// It fires the one that was added first.
    Classic,
    /// It fires them all.
    Parallel,
}

/// A child's number, or `None` for the coupled model itself, and a port's number.
pub type Endpoint = (Option<usize>, usize);

/// For each port, where its messages go.
#[derive(Default)]
struct Routes(Vec<Vec<Endpoint>>);

impl Routes {
    fn of(&self, port: usize) -> &[Endpoint] {
        self.0.get(port).map_or(&[], Vec::as_slice)
    }
}

/// The children's input bags, and the list of those that have a transition to make.
#[derive(Default)]
struct Mail {
    bags: Vec<Vec<Event>>,
    is_active: Vec<bool>,
    active: Vec<usize>,
}

impl Mail {
    fn activate(&mut self, child: usize) {
        if !std::mem::replace(&mut self.is_active[child], true) {
            self.active.push(child);
        }
    }

    fn route(&mut self, events: &[Event], routes: &Routes, out: &mut Vec<Event>) {
        for &Event { port, value } in events {
            for &(receiver, port) in routes.of(port) {
                let Some(child) = receiver else {
                    out.push(Event { port, value });
                    continue;
                };
                self.bags[child].push(Event { port, value });
                self.activate(child);
            }
        }
    }
}

/// A coupled model and its processor in one.
pub struct Coordinator {
    formalism: Formalism,
    children: Vec<(Box<dyn Processor>, Routes)>,
    inputs: Routes,
    events: EventList,
    mail: Mail,
    sent: Vec<Event>,
    next: Ticks,
}

impl Coordinator {
    /// A coupled model with no components yet.
    pub fn new(formalism: Formalism) -> Self {
        Self {
            formalism,
            children: Vec::new(),
            inputs: Routes::default(),
            events: EventList::default(),
            mail: Mail::default(),
            sent: Vec::new(),
            next: NEVER,
        }
    }

    /// Adds a component and returns its half of an endpoint.
    pub fn add(&mut self, child: Box<dyn Processor>) -> Option<usize> {
        self.next = self.next.min(child.next_time());
        self.events.add_child(child.next_time());
        self.mail.bags.push(Vec::new());
        self.mail.is_active.push(false);
        self.children.push((child, Routes::default()));
        Some(self.children.len() - 1)
    }

    /// Adds a coupling.
    pub fn couple(&mut self, (sender, port): Endpoint, to: Endpoint) {
        let Routes(routes) = sender.map_or(&mut self.inputs, |child| &mut self.children[child].1);
        routes.resize(routes.len().max(port + 1), Vec::new());
        routes[port].push(to);
    }
}

impl Processor for Coordinator {
    fn next_time(&self) -> Ticks {
        self.next
    }

    fn collect(&mut self, now: Ticks, out: &mut Vec<Event>) {
        while let Some(child) = self.events.take(now) {
            let (processor, routes) = &mut self.children[child];
            processor.collect(now, &mut self.sent);
            self.mail.activate(child);
            self.mail.route(&self.sent, routes, out);
            self.sent.clear();
            if self.formalism == Formalism::Classic {
                break;
            }
        }
    }

    fn transition(&mut self, now: Ticks, bag: &[Event]) -> Ticks {
        // An input is never coupled straight to an output, so nothing lands in `sent`.
        self.mail.route(bag, &self.inputs, &mut self.sent);
        for child in self.mail.active.drain(..) {
            let bag = &mut self.mail.bags[child];
            self.events.set(child, self.children[child].0.transition(now, bag));
            bag.clear();
            self.mail.is_active[child] = false;
        }
        self.next = self.events.earliest();
        self.next
    }

    fn outcome(&self) -> Outcome {
        self.children.iter().map(|(child, _)| child.outcome()).sum()
    }
}
