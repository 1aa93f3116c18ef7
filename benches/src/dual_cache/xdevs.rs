//! The dual cache on xdevs, laid out like that crate's own models.
#![expect(unsafe_code, reason = "xdevs reads and writes ports through unsafe methods")]

use super::float_state::{QueueState, SourceState, StatsState, SwitchState};
use super::work::{CLIENTS, Delays, Lookups};
use crate::harness::Run;
use crate::peers::{gather, report};
use crate::xdevs_component;
use devs_core::prelude::Time;
use xdevs_dyn::modeling::{Atomic, Component, Coupled, InPort, OutPort};
use xdevs_dyn::simulation::RootCoordinator;

struct Source {
    component: Component,
    query: OutPort<f64>,
    state: SourceState,
}

impl Atomic for Source {
    xdevs_component!();

    fn ta(&self) -> f64 {
        self.state.sigma
    }

    fn lambda(&self) {
        // SAFETY: a model may write to its own output port in `lambda`.
        unsafe { self.query.add_value(self.state.next_birth) };
    }

    fn delta_int(&mut self) {
        self.state.internal();
    }

    fn delta_ext(&mut self, _: f64) {}

    fn stop(&mut self) {
        report(self.state.events, 0.0);
    }
}

struct Queue {
    component: Component,
    query: InPort<f64>,
    served: OutPort<f64>,
    state: QueueState,
}

impl Atomic for Queue {
    xdevs_component!();

    fn ta(&self) -> f64 {
        self.state.sigma
    }

    fn lambda(&self) {
        // SAFETY: a model may write to its own output port in `lambda`.
        unsafe { self.served.add_value(self.state.births[0]) };
    }

    fn delta_int(&mut self) {
        self.state.internal();
    }

    fn delta_ext(&mut self, elapsed: f64) {
        // SAFETY: a model may read its own input port in `delta_ext`.
        self.state.external(elapsed, unsafe { self.query.get_values() });
    }

    fn stop(&mut self) {
        report(self.state.events, 0.0);
    }
}

struct Switch {
    component: Component,
    query: InPort<f64>,
    hit: OutPort<f64>,
    miss: OutPort<f64>,
    state: SwitchState,
}

impl Atomic for Switch {
    xdevs_component!();

    fn ta(&self) -> f64 {
        self.state.sigma
    }

    fn lambda(&self) {
        let port = if self.state.found { &self.hit } else { &self.miss };
        // SAFETY: a model may write to its own output port in `lambda`.
        unsafe { port.add_value(self.state.birth) };
    }

    fn delta_int(&mut self) {
        self.state.internal();
    }

    fn delta_ext(&mut self, _: f64) {
        // SAFETY: a model may read its own input port in `delta_ext`.
        self.state.external(unsafe { self.query.get_values() });
    }

    fn stop(&mut self) {
        report(self.state.events, 0.0);
    }
}

struct Stats {
    component: Component,
    response: InPort<f64>,
    state: StatsState,
}

impl Atomic for Stats {
    xdevs_component!();

    fn ta(&self) -> f64 {
        f64::INFINITY
    }

    fn lambda(&self) {}

    fn delta_int(&mut self) {}

    fn delta_ext(&mut self, elapsed: f64) {
        // SAFETY: a model may read its own input port in `delta_ext`.
        self.state.external(elapsed, unsafe { self.response.get_values() });
    }

    fn stop(&mut self) {
        report(0, self.state.responses.mean());
    }
}

fn source(gaps: Delays) -> Box<Source> {
    let mut component = Component::new("source");
    let query = component.add_out_port("query");
    Box::new(Source { component, query, state: SourceState::new(gaps) })
}

fn queue(name: &str, service: Delays) -> Box<Queue> {
    let mut component = Component::new(name);
    let (query, served) = (component.add_in_port("query"), component.add_out_port("served"));
    Box::new(Queue { component, query, served, state: QueueState::new(service) })
}

fn switch(name: &str, lookups: Lookups) -> Box<Switch> {
    let mut component = Component::new(name);
    let query = component.add_in_port("query");
    let (hit, miss) = (component.add_out_port("hit"), component.add_out_port("miss"));
    Box::new(Switch { component, query, hit, miss, state: SwitchState::new(lookups) })
}

fn stats() -> Box<Stats> {
    let mut component = Component::new("stats");
    let response = component.add_in_port("response");
    Box::new(Stats { component, response, state: StatsState::default() })
}

fn client(name: &str, index: usize) -> Box<Coupled> {
    let mut client = Coupled::new(name);
    for port in ["response", "remainder", "complete"] {
        client.add_out_port::<f64>(port);
    }
    client.add_component(source(Delays::source(index)));
    client.add_component(queue("queue", Delays::queue(index)));
    client.add_component(switch("exact", Lookups::exact(index)));
    client.add_component(switch("partial", Lookups::partial(index)));
    client.add_ic("source", "query", "queue", "query");
    client.add_ic("queue", "served", "exact", "query");
    client.add_ic("exact", "miss", "partial", "query");
    client.add_eoc("exact", "hit", "response");
    client.add_eoc("partial", "hit", "remainder");
    client.add_eoc("partial", "miss", "complete");
    Box::new(client)
}

fn proxy() -> Box<Coupled> {
    let mut proxy = Coupled::new("proxy");
    proxy.add_out_port::<f64>("response");
    for (port, name, service) in
        [("remainder", "fast", Delays::fast()), ("complete", "slow", Delays::slow())]
    {
        proxy.add_in_port::<f64>(port);
        proxy.add_component(queue(name, service));
        proxy.add_eic(port, name, "query");
        proxy.add_eoc(name, "served", "response");
    }
    Box::new(proxy)
}

pub fn build(end: Time) -> Run {
    let mut top = Coupled::new("dual_cache");
    top.add_component(proxy());
    top.add_component(stats());
    top.add_ic("proxy", "response", "stats", "response");
    for index in 0..CLIENTS {
        let name = format!("client{index}");
        top.add_component(client(&name, index));
        top.add_ic(&name, "remainder", "proxy", "remainder");
        top.add_ic(&name, "complete", "proxy", "complete");
        top.add_ic(&name, "response", "stats", "response");
    }
    let mut root = RootCoordinator::new(top);
    Box::new(move || gather(|| root.simulate(end.as_secs_f64())))
}
