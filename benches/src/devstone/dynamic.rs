//! DEVStone on the textbook simulator.

use super::Shape;
use super::wiring::End;
use crate::dynamic::{Atomic, Coordinator, Event, Formalism, NEVER, SECOND, Ticks};
use crate::dynamic::{root, simulator};
use crate::harness::{Outcome, Run};

#[derive(Default)]
struct Atom {
    active: bool,
    received: u64,
}

impl Atomic for Atom {
    fn time_advance(&self) -> Ticks {
        if self.active { 0 } else { NEVER }
    }

    fn output(&mut self, _now: Ticks, out: &mut Vec<Event>) {
        out.push(Event { port: 0, value: self.received });
    }

    fn internal(&mut self, _now: Ticks) {
        self.active = false;
    }

    fn external(&mut self, _now: Ticks, _elapsed: Ticks, bag: &[Event]) {
        self.active = true;
        self.received += bag.len() as u64;
    }

    fn outcome(&self, events: u64) -> Outcome {
        Outcome { events, result: self.received as f64 }
    }
}

struct Seeder;

impl Atomic for Seeder {
    fn time_advance(&self) -> Ticks {
        SECOND
    }

    fn output(&mut self, _now: Ticks, out: &mut Vec<Event>) {
        out.push(Event { port: 0, value: 0 });
    }

    fn outcome(&self, _events: u64) -> Outcome {
        Outcome::default()
    }
}

fn level(shape: Shape, depth: usize) -> Coordinator {
    let wiring = shape.kind.wiring(shape.size, depth);
    let mut coupled = Coordinator::new(Formalism::Parallel);
    let inner = if depth > 1 { coupled.add(Box::new(level(shape, depth - 1))) } else { None };
    let atoms: Vec<_> =
        (0..wiring.atoms).map(|_| coupled.add(simulator(Atom::default()))).collect();
    let endpoint = |end| match end {
        End::Own(port) => (None, port),
        End::Inner(port) => (inner, port),
        End::Atom(index) => (atoms[index], 0),
    };
    for (from, to) in wiring.couplings {
        coupled.couple(endpoint(from), endpoint(to));
    }
    coupled
}

pub(super) fn build(shape: Shape) -> Run {
    let mut top = Coordinator::new(Formalism::Parallel);
    let seeder = top.add(simulator(Seeder));
    let stone = top.add(Box::new(level(shape, shape.size)));
    for port in 0..shape.kind.inputs() {
        top.couple((seeder, 0), (stone, port));
    }
    root(top, (shape.pulses + 1) * SECOND)
}
