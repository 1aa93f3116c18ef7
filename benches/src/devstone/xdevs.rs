//! DEVStone on xdevs. That crate has DEVStone built in, but it takes a single input and keeps its
//! counts private, so this builds the same structure from the same parts.
#![expect(unsafe_code, reason = "xdevs reads and writes ports through unsafe methods")]

use super::Shape;
use super::wiring::End;
use crate::harness::Run;
use crate::peers::{gather, report};
use crate::xdevs_component;
use xdevs_dyn::modeling::{Atomic, Component, Coupled, InPort, OutPort};
use xdevs_dyn::simulation::RootCoordinator;

const INPUTS: [&str; 2] = ["in1", "in2"];
const OUTPUTS: [&str; 2] = ["out1", "out2"];

struct Atom {
    component: Component,
    input: InPort<u64>,
    output: OutPort<u64>,
    sigma: f64,
    transitions: u64,
    received: u64,
}

impl Atom {
    fn new(name: &str) -> Self {
        let mut component = Component::new(name);
        let (input, output) = (component.add_in_port("in1"), component.add_out_port("out1"));
        Self { component, input, output, sigma: f64::INFINITY, transitions: 0, received: 0 }
    }
}

impl Atomic for Atom {
    xdevs_component!();

    fn ta(&self) -> f64 {
        self.sigma
    }

    fn lambda(&self) {
        // SAFETY: a model may write to its own output port in `lambda`.
        unsafe { self.output.add_value(self.received) };
    }

    fn delta_int(&mut self) {
        self.transitions += 1;
        self.sigma = f64::INFINITY;
    }

    fn delta_ext(&mut self, _: f64) {
        // SAFETY: a model may read its own input port in `delta_ext`.
        self.received += unsafe { self.input.get_values() }.len() as u64;
        self.sigma = 0.0;
    }

    fn stop(&mut self) {
        report(self.transitions, self.received as f64);
    }
}

struct Seeder {
    component: Component,
    pulse: OutPort<u64>,
}

impl Atomic for Seeder {
    xdevs_component!();

    fn ta(&self) -> f64 {
        1.0
    }

    fn lambda(&self) {
        // SAFETY: a model may write to its own output port in `lambda`.
        unsafe { self.pulse.add_value(0) };
    }

    fn delta_int(&mut self) {}

    fn delta_ext(&mut self, _: f64) {}
}

fn level(shape: Shape, depth: usize) -> Coupled {
    let wiring = shape.kind.wiring(shape.size, depth);
    let mut coupled = Coupled::new("inner");
    for port in &INPUTS[..shape.kind.inputs()] {
        coupled.add_in_port::<u64>(port);
    }
    for port in &OUTPUTS[..shape.kind.outputs()] {
        coupled.add_out_port::<u64>(port);
    }
    if depth > 1 {
        coupled.add_component(Box::new(level(shape, depth - 1)));
    }
    let names: Vec<_> = (0..wiring.atoms).map(|index| format!("atom{index}")).collect();
    for name in &names {
        coupled.add_component(Box::new(Atom::new(name)));
    }
    let place = |end, ports: [&'static str; 2]| match end {
        End::Own(port) => (None, ports[port]),
        End::Inner(port) => (Some("inner"), ports[port]),
        End::Atom(index) => (Some(names[index].as_str()), ports[0]),
    };
    for (from, to) in wiring.couplings {
        match (from, place(from, OUTPUTS), to, place(to, INPUTS)) {
            (End::Own(own), _, _, (Some(to), port)) => coupled.add_eic(INPUTS[own], to, port),
            (_, (Some(from), port), End::Own(own), _) => coupled.add_eoc(from, port, OUTPUTS[own]),
            (_, (Some(from), out), _, (Some(to), port)) => coupled.add_ic(from, out, to, port),
            _ => unreachable!("no input is coupled straight to an output"),
        }
    }
    coupled
}

pub(super) fn build(shape: Shape) -> Run {
    let mut component = Component::new("seeder");
    let pulse = component.add_out_port("pulse");
    let mut top = Coupled::new("top");
    top.add_component(Box::new(Seeder { component, pulse }));
    top.add_component(Box::new(level(shape, shape.size)));
    for port in &INPUTS[..shape.kind.inputs()] {
        top.add_ic("seeder", "pulse", "inner", port);
    }
    let mut root = RootCoordinator::new(top);
    Box::new(move || gather(|| root.simulate(shape.pulses as f64 + 0.5)))
}
