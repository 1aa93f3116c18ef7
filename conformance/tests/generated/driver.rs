//! Runs a real simulation in the interpreter's terms: whole numbers for times, ports and values.

use std::fmt;

use conformance::{
    interpreter::{Event, Outcome},
    machine::{Machine, Message},
};
use devs_core::{
    Model, PortValue, Simulation,
    description::{Description, Port},
    observe::Observer,
    save::Snapshot,
    time::TimeIn,
};

use crate::lab::Lab;

/// The ports of one side of the top model, with a number for each lane of an array.
#[derive(Clone, Debug)]
pub struct Ports(Vec<(usize, Option<usize>)>);

impl Ports {
    /// The inputs and the outputs of a model.
    pub fn of<M: Model>(model: &M) -> [Self; 2] {
        Self::of_top(&Description::of(model))
    }

    fn of_top(description: &Description) -> [Self; 2] {
        let lanes = |(number, port): (usize, &Port)| match port.len {
            Some(len) => (0..len).map(|lane| (number, Some(lane))).collect(),
            None => vec![(number, None)],
        };
        let top = description.model(&description.top).unwrap();
        [&top.inputs, &top.outputs].map(|it| Self(it.iter().enumerate().flat_map(lanes).collect()))
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    fn encode<V: PortValue>(&self, (number, value): Message) -> V {
        let (port, lane) = self.0[number];
        V::parse(port, lane, &value.to_string()).unwrap()
    }

    fn decode(&self, value: &impl PortValue) -> Message {
        let number = self.0.iter().position(|&port| port == (value.port(), value.lane()));
        (number.unwrap(), fmt::from_fn(|f| value.show(f)).to_string().parse().unwrap())
    }
}

/// A simulation of any model.
pub trait Simulator {
    fn schedule(&mut self, input: Event);
    fn run_until(&mut self, end: u64);
    fn next_time(&self) -> Option<u64>;
    fn outcome(&self) -> Outcome;
}

/// A real simulation, and the outputs that it has given.
pub struct Driver<M: Model, O: Observer<M::Base>> {
    pub simulation: Simulation<M, O>,
    lab: Lab,
    ports: [Ports; 2],
    outputs: Vec<Event>,
}

impl<M: Model, O: Observer<M::Base>> Driver<M, O> {
    pub fn new(model: M, lab: &Lab, machines: &[Machine], observer: O) -> Self {
        lab.load(machines);
        let ports = Ports::of(&model);
        let builder = Simulation::builder(model).start(lab.clock.time(0)).observer(observer);
        let simulation = builder.build().unwrap();
        Self { simulation, lab: lab.clone(), ports, outputs: Vec::new() }
    }

    /// Carries on from what `earlier` saves, in a model and a lab that are new.
    pub fn restored<P: Observer<M::Base>>(
        mut earlier: Driver<M, P>,
        model: M,
        lab: &Lab,
        machines: &[Machine],
        observer: O,
    ) -> Self {
        lab.load(machines);
        let snapshot =
            Snapshot::from_bytes(&earlier.simulation.save().unwrap().to_bytes()).unwrap();
        let simulation = Simulation::builder(model).observer(observer).restore(&snapshot).unwrap();
        lab.take_over(&earlier.lab);
        Self { simulation, lab: lab.clone(), ports: earlier.ports, outputs: earlier.outputs }
    }

    /// Takes one step, and returns its time.
    pub fn step(&mut self) -> Option<u64> {
        let mut keep = keeper::<M>(&self.lab, &self.ports[1], &mut self.outputs);
        let time = self.simulation.step_with(&mut keep).unwrap()?;
        Some(self.lab.clock.since_start(time))
    }
}

fn keeper<M: Model>(
    lab: &Lab,
    ports: &Ports,
    outputs: &mut Vec<Event>,
) -> impl FnMut(TimeIn<M::Base>, M::Output) {
    move |time, output| outputs.push((lab.clock.since_start(time), ports.decode(&output)))
}

impl<M: Model, O: Observer<M::Base>> Simulator for Driver<M, O> {
    fn schedule(&mut self, (time, message): Event) {
        self.simulation.schedule(self.lab.clock.time(time), self.ports[0].encode(message)).unwrap();
    }

    fn run_until(&mut self, end: u64) {
        let mut keep = keeper::<M>(&self.lab, &self.ports[1], &mut self.outputs);
        let end = self.lab.clock.time(end);
        self.simulation.run_until_with(end, &mut keep).unwrap();
        assert_eq!(self.simulation.now(), end);
    }

    fn next_time(&self) -> Option<u64> {
        let time = self.simulation.next_time();
        time.is_finite().then(|| self.lab.clock.since_start(time))
    }

    fn outcome(&self) -> Outcome {
        let outcome = self.lab.outcome();
        assert_eq!(self.simulation.events(), outcome.firings.len() as u64);
        Outcome { outputs: self.outputs.clone(), next_time: self.next_time(), ..outcome }
    }
}

pub fn schedule_all(simulator: &mut dyn Simulator, inputs: &[Event]) {
    inputs.iter().for_each(|&input| simulator.schedule(input));
}

/// Runs what is left before `end`.
pub fn finish(simulator: &mut dyn Simulator, end: u64) -> Outcome {
    simulator.run_until(end);
    simulator.outcome()
}
