//! DEVStone by hand: the levels flattened into one table of receivers, and a list of the models
//! that fire in the next round. It has no clock, since every delay is zero, and no payloads.

use super::Shape;
use super::wiring::End;
use crate::harness::{Outcome, Run};
use std::ops::Range;

#[derive(Default)]
struct Atom {
    receivers: Range<u32>,
    active: bool,
    transitions: u64,
    received: u64,
}

#[derive(Default)]
struct Flat {
    atoms: Vec<Atom>,
    receivers: Vec<u32>,
    /// The atomic models that an input reaches.
    entries: Vec<u32>,
}

impl Flat {
    /// Works from the inside out. No output of a level reaches an atomic model.
    fn new(Shape { kind, size, .. }: Shape) -> Self {
        let mut flat = Self::default();
        let mut inner_inputs: [Vec<u32>; 2] = Default::default();
        for depth in 1..=size {
            let wiring = kind.wiring(size, depth);
            let first = flat.atoms.len();
            let mut inputs: [Vec<u32>; 2] = Default::default();
            let mut outputs = vec![Vec::new(); wiring.atoms];
            for (from, to) in wiring.couplings {
                let reached = match from {
                    End::Own(port) => &mut inputs[port],
                    End::Atom(index) => &mut outputs[index],
                    End::Inner(_) => continue,
                };
                match to {
                    End::Atom(index) => reached.push((first + index) as u32),
                    End::Inner(port) => reached.extend(&inner_inputs[port]),
                    End::Own(_) => {}
                }
            }
            for reached in outputs {
                let start = flat.receivers.len() as u32;
                flat.receivers.extend(reached);
                let receivers = start..flat.receivers.len() as u32;
                flat.atoms.push(Atom { receivers, ..Atom::default() });
            }
            inner_inputs = inputs;
        }
        flat.entries = inner_inputs.concat();
        flat
    }

    fn run(&mut self, pulses: u64) {
        let (mut firing, mut next) = (Vec::new(), Vec::new());
        for _ in 0..pulses {
            deliver(&mut self.atoms, &self.entries, &mut next);
            while !next.is_empty() {
                std::mem::swap(&mut firing, &mut next);
                for &index in &firing {
                    let atom = &mut self.atoms[index as usize];
                    atom.active = false;
                    atom.transitions += 1;
                }
                for index in firing.drain(..) {
                    let Range { start, end } = self.atoms[index as usize].receivers;
                    let receivers = &self.receivers[start as usize..end as usize];
                    deliver(&mut self.atoms, receivers, &mut next);
                }
            }
        }
    }
}

#[inline]
fn deliver(atoms: &mut [Atom], receivers: &[u32], next: &mut Vec<u32>) {
    for &index in receivers {
        let atom = &mut atoms[index as usize];
        atom.received += 1;
        if !std::mem::replace(&mut atom.active, true) {
            next.push(index);
        }
    }
}

pub(super) fn build(shape: Shape) -> Run {
    let mut flat = Flat::new(shape);
    Box::new(move || {
        flat.run(shape.pulses);
        let share =
            |atom: &Atom| Outcome { events: atom.transitions, result: atom.received as f64 };
        flat.atoms.iter().map(share).sum()
    })
}
