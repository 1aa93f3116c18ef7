//! Classic and Parallel DEVS as the textbook gives them, written to be read and not to be fast.

pub mod dense;
pub mod pools;
mod tree;

pub use tree::{Delivery, Tree};

use crate::{
    machine::{Machine, Message},
    network::Network,
    topology::Formalism,
};

/// A time in ticks, and a message at that time.
pub type Event = (u64, Message);

/// A model and all that a run of it depends on.
#[derive(Clone, Debug)]
pub struct Experiment {
    /// How ties are resolved.
    pub formalism: Formalism,
    /// The wiring.
    pub network: Network,
    /// The atomic models, depth first.
    pub machines: Vec<Machine>,
    /// The inputs of the top model. Those at one time arrive in the order listed.
    pub inputs: Vec<Event>,
    /// The exclusive end time.
    pub end: u64,
}

/// What the models of a run can tell about it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    /// What left the top model, in order.
    pub outputs: Vec<Event>,
    /// The [`Machine::summary`] of each atomic model.
    pub summaries: Vec<[u64; 4]>,
    /// Each internal or confluent transition: its time if the model reads the clock, and the model.
    pub firings: Vec<(Option<u64>, usize)>,
    /// When the first event that did not run is due.
    pub next_time: Option<u64>,
}

/// A transition as an observer sees it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transition {
    /// When it happened.
    pub time: u64,
    /// The number of the atomic model.
    pub atomic: usize,
    /// Whether it was internal or confluent.
    pub imminent: bool,
    /// The input, in order of arrival.
    pub bag: Vec<Message>,
    /// The time since the model's last transition.
    pub elapsed: u64,
    /// The time advance after it.
    pub planned: Option<u64>,
}

impl Experiment {
    /// Runs to the end time. Also returns the transitions of each Classic step or Parallel round.
    #[must_use]
    pub fn interpret(&self) -> (Outcome, Vec<Vec<Transition>>) {
        let mut run = Run {
            tree: Tree::new(&self.network),
            machines: self.machines.clone(),
            last: self.machines.iter().map(|it| -i128::from(it.initial_elapsed())).collect(),
            now: 0,
            outcome: Outcome::default(),
        };
        assert_eq!(run.tree.atomics(), run.machines.len(), "each leaf needs one machine");
        let mut inputs = self.inputs.clone();
        inputs.sort_by_key(|(time, _)| *time);
        let (mut inputs, mut steps) = (inputs.into_iter().peekable(), Vec::new());
        loop {
            let due: Vec<_> = (0..run.machines.len()).map(|atomic| run.due(atomic)).collect();
            let next_input = inputs.peek().map(|(time, _)| *time);
            run.outcome.next_time = due.iter().copied().chain([next_input]).flatten().min();
            let Some(now) = run.outcome.next_time.filter(|time| *time < self.end) else { break };
            run.now = now;
            let imminent: Vec<_> = (0..due.len()).filter(|&it| due[it] == Some(now)).collect();
            let mut arrivals = std::iter::from_fn(|| Some(inputs.next_if(|it| it.0 == now)?.1));
            steps.push(match self.formalism {
                Formalism::Classic => run.step(arrivals.next(), &imminent),
                Formalism::Parallel => run.round(arrivals.collect(), &imminent),
            });
        }
        run.outcome.summaries = run.machines.iter().map(Machine::summary).collect();
        (run.outcome, steps)
    }
}

struct Run<'a> {
    tree: Tree<'a>,
    machines: Vec<Machine>,
    /// The time of each model's last transition, which may lie before the start.
    last: Vec<i128>,
    now: u64,
    outcome: Outcome,
}

impl Run<'_> {
    fn due(&self, atomic: usize) -> Option<u64> {
        let due = self.last[atomic] + i128::from(self.machines[atomic].time_advance()?);
        Some(due.try_into().expect("an event is due within the range of time"))
    }

    /// Classic DEVS: delivers one input, or else fires one model.
    fn step(&mut self, input: Option<Message>, imminent: &[usize]) -> Vec<Transition> {
        let mut transitions = Vec::new();
        let arrivals = if input.is_some() {
            self.send(None, input)
        } else {
            let chosen = self.tree.select(imminent);
            let messages = self.machines[chosen].output();
            transitions.push(self.transition(chosen, true, Vec::new()));
            self.send(Some(chosen), messages)
        };
        for (atomic, message) in arrivals {
            transitions.push(self.transition(atomic, false, vec![message]));
        }
        transitions
    }

    /// Parallel DEVS: collects all inputs and outputs, then runs every active model's transition.
    fn round(&mut self, inputs: Vec<Message>, imminent: &[usize]) -> Vec<Transition> {
        let mut arrivals = self.send(None, inputs);
        for &atomic in imminent {
            arrivals.extend(self.send(Some(atomic), self.machines[atomic].output()));
        }
        let mut bags = vec![Vec::new(); self.machines.len()];
        for (atomic, message) in arrivals {
            bags[atomic].push(message);
        }
        (bags.into_iter().enumerate())
            .map(|(atomic, bag)| (atomic, imminent.binary_search(&atomic).is_ok(), bag))
            .filter(|(_, imminent, bag)| *imminent || !bag.is_empty())
            .map(|(atomic, imminent, bag)| self.transition(atomic, imminent, bag))
            .collect()
    }

    /// Records what leaves the top model, and returns what arrives at atomic models.
    fn send(
        &mut self,
        sender: Option<usize>,
        messages: impl IntoIterator<Item = Message>,
    ) -> Vec<(usize, Message)> {
        let mut arrivals = Vec::new();
        for (receiver, message) in messages.into_iter().flat_map(|it| self.tree.route(sender, it)) {
            match receiver {
                Some(atomic) => arrivals.push((atomic, message)),
                None => self.outcome.outputs.push((self.now, message)),
            }
        }
        arrivals
    }

    fn transition(&mut self, atomic: usize, imminent: bool, bag: Vec<Message>) -> Transition {
        let elapsed = i128::from(self.now) - self.last[atomic];
        let elapsed = u64::try_from(elapsed).expect("time does not run backwards");
        self.last[atomic] = self.now.into();
        let machine = &mut self.machines[atomic];
        if imminent {
            self.outcome.firings.push((machine.reads_clock().then_some(self.now), atomic));
        }
        machine.transition(imminent, elapsed, &bag);
        let planned = machine.time_advance();
        Transition { time: self.now, atomic, imminent, bag, elapsed, planned }
    }
}
