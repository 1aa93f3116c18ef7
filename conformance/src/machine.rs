//! The behaviour of the atomic kinds, as `cases/README.md` defines it.

use std::collections::{BTreeMap, VecDeque};

use fastrand::Rng;

use crate::topology::Kind;

const MODULUS: u64 = 1_000_003;

/// The position of a port, and a value on it.
pub type Message = (usize, u64);

/// How an atomic model is written, as far as that changes its behaviour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reception {
    /// It takes whole bags, and has a confluent transition.
    Confluent,
    /// It takes whole bags, after its internal transition if that is due.
    Bag,
    /// It takes one message at a time, after its internal transition if that is due.
    OneByOne,
    /// The same, but it never reads the clock, so that input restarts its timer.
    Timeless,
}

/// An atomic model's parameters and state. Times are in ticks, and `None` is infinity.
#[derive(Clone, Debug)]
pub struct Machine {
    /// How the simulator is to hand it input.
    pub reception: Reception,
    /// If set, its output is dealt over this many ports by value.
    pub lanes: Option<usize>,
    kind: Kind,
    params: BTreeMap<String, u64>,
    /// The ticks in one unit of its parameters.
    unit: u64,
    /// It stays passive after this many firings, so that a random model always comes to rest.
    fuel: u64,
    /// The cases must not depend on the order within a port. Random machines do.
    sorts_values: bool,
    sigma: Option<u64>,
    checksum: u64,
    counts: [u64; 3],
    fired: u64,
    queue: VecDeque<u64>,
    /// `job`, `acc`, `last` or `side`.
    register: u64,
    wasted: u64,
}

impl Machine {
    /// A machine of a case.
    #[must_use]
    pub fn new(kind: Kind, params: BTreeMap<String, u64>) -> Self {
        let mut machine = Self {
            reception: Reception::Confluent,
            lanes: None,
            kind,
            params,
            unit: 1,
            fuel: u64::MAX,
            sorts_values: true,
            sigma: None,
            checksum: 1,
            counts: [0; 3],
            fired: 0,
            queue: VecDeque::new(),
            register: 0,
            wasted: 0,
        };
        machine.sigma = match kind {
            Kind::Ticker => Some(machine.param("first")),
            Kind::Watchdog => Some(machine.param("timeout")),
            _ => None,
        };
        machine
    }

    /// A machine whose delays are a few times `unit`, and at most [`Self::LONGEST_DELAY`] times.
    #[must_use]
    pub fn random(kind: Kind, unit: u64, rng: &mut Rng) -> Self {
        let first = rng.u64(0..=4);
        let params = [
            ("first", first),
            ("timeout", first),
            ("elapsed", rng.u64(0..=first)),
            ("period", rng.u64(0..=4)),
            ("limit", rng.u64(1..=30)),
            ("base", rng.u64(..MODULUS)),
            ("burst", rng.u64(1..=3)),
            ("service", rng.u64(0..=3)),
            ("spread", rng.u64(1..=3)),
            ("capacity", rng.u64(1..=5)),
            ("work", rng.u64(0..=3)),
            ("batch", rng.u64(1..=3)),
            ("delay", rng.u64(0..=3)),
        ];
        let machine = Self::new(kind, params.map(|(name, value)| (name.into(), value)).into());
        let sigma = machine.sigma.map(|sigma| sigma * unit);
        Self { unit, sigma, fuel: rng.u64(5..=30), sorts_values: false, ..machine }
    }

    /// The longest time advance of a random machine, in units.
    pub const LONGEST_DELAY: u64 = 5;

    /// Its internal, external and confluent transitions so far, and its checksum.
    #[must_use]
    pub fn summary(&self) -> [u64; 4] {
        let [internal, external, confluent] = self.counts;
        [internal, external, confluent, self.checksum]
    }

    /// How long it has been in its first state when the run starts.
    #[must_use]
    pub fn initial_elapsed(&self) -> u64 {
        match self.kind {
            Kind::Ticker | Kind::Watchdog => self.param("elapsed") * self.unit,
            _ => 0,
        }
    }

    /// The time from its last transition to its next internal one.
    #[must_use]
    pub fn time_advance(&self) -> Option<u64> {
        self.sigma.filter(|_| self.fired < self.fuel)
    }

    /// What it sends just before an internal or confluent transition.
    #[must_use]
    pub fn output(&self) -> Vec<Message> {
        let one = |value: u64| vec![(0, value % MODULUS)];
        let mut messages = match self.kind {
            Kind::Ticker => (0..self.params.get("burst").copied().unwrap_or(1))
                .flat_map(|i| one(self.param("base") + self.fired + i / 2))
                .collect(),
            Kind::Fifo => one(self.queue[0] + 1),
            Kind::Preempt => one(3 * self.register + self.wasted),
            Kind::Switch => (0..self.batch())
                .map(|i| ((self.register as usize + i) % 2, self.queue[i]))
                .collect(),
            Kind::Accumulator if !self.register.is_multiple_of(5) => one(self.register),
            Kind::Watchdog => one(self.register + self.fired),
            Kind::Accumulator | Kind::Sink => Vec::new(),
        };
        if let Some(lanes) = self.lanes {
            messages.retain(|_| lanes > 0);
            for (port, value) in &mut messages {
                *port = (*port + *value as usize) % lanes;
            }
        }
        messages
    }

    /// Whether it is told the time.
    #[must_use]
    pub fn reads_clock(&self) -> bool {
        self.reception != Reception::Timeless
    }

    /// Runs the functions that a simulator must call on a model with its [`Reception`].
    pub fn transition(&mut self, imminent: bool, elapsed: u64, bag: &[Message]) {
        if imminent && !bag.is_empty() && self.reception == Reception::Confluent {
            return self.confluent(bag);
        }
        if imminent {
            self.internal();
        }
        let at_once = match self.reception {
            Reception::Confluent | Reception::Bag => usize::MAX,
            Reception::OneByOne | Reception::Timeless => 1,
        };
        let mut waited = if self.reads_clock() && !imminent { elapsed } else { 0 };
        for messages in bag.chunks(at_once) {
            self.external(std::mem::take(&mut waited), messages);
        }
    }

    /// The internal transition.
    pub fn internal(&mut self) {
        self.counts[0] += 1;
        self.fire();
    }

    /// The external transition.
    pub fn external(&mut self, elapsed: u64, bag: &[Message]) {
        self.counts[1] += 1;
        self.wait(elapsed);
        self.take(bag);
    }

    /// The confluent transition.
    pub fn confluent(&mut self, bag: &[Message]) {
        self.counts[2] += 1;
        if self.kind == Kind::Watchdog {
            self.mix(3);
            self.plan(self.param("timeout"));
            self.fuel = self.fuel.saturating_sub(1);
        } else {
            self.fire();
            self.wait(0);
        }
        self.take(bag);
    }

    fn fire(&mut self) {
        self.mix(1);
        self.fired += 1;
        self.sigma = None;
        match self.kind {
            Kind::Ticker if self.fired < self.param("limit") => self.plan(self.param("period")),
            Kind::Fifo => {
                self.queue.pop_front();
                self.serve();
            }
            Kind::Preempt => self.wasted = 0,
            Kind::Switch => {
                let batch = self.batch();
                self.queue.drain(..batch);
                self.register = (self.register + batch as u64) % 2;
                self.sigma = self.queue.front().map(|_| 0);
            }
            _ => {}
        }
    }

    fn wait(&mut self, elapsed: u64) {
        self.mix(2);
        self.mix(elapsed);
        self.sigma = self.time_advance().map(|sigma| sigma - elapsed);
        if self.kind == Kind::Preempt && self.sigma.is_some() {
            self.wasted = (self.wasted + elapsed % MODULUS) % MODULUS;
        }
    }

    fn take(&mut self, bag: &[Message]) {
        let mut bag = bag.to_vec();
        bag.sort_by_key(|&(port, value)| (port, self.sorts_values.then_some(value)));
        for (port, value) in bag {
            self.mix(port as u64);
            self.mix(value);
            self.receive(port == 0, value);
        }
    }

    fn receive(&mut self, on_first_port: bool, value: u64) {
        match self.kind {
            Kind::Fifo if (self.queue.len() as u64) < self.param("capacity") => {
                self.queue.push_back(value);
                if self.queue.len() == 1 {
                    self.serve();
                }
            }
            Kind::Preempt => {
                self.register = value;
                self.plan(self.param("work"));
            }
            Kind::Switch => {
                self.queue.push_back(value);
                self.plan(0);
            }
            Kind::Accumulator => {
                let total = self.register;
                let total = if on_first_port { total + value } else { total * (value + 2) + 1 };
                self.register = total % MODULUS;
                if self.sigma.is_none() {
                    self.plan(self.param("delay"));
                }
            }
            Kind::Watchdog if on_first_port => {
                self.register = value;
                self.plan(self.param("timeout") + value % 2);
            }
            Kind::Watchdog if value.is_multiple_of(2) => self.sigma = None,
            _ => {}
        }
    }

    fn serve(&mut self) {
        if let Some(front) = self.queue.front() {
            self.plan(self.param("service") + front % self.param("spread"));
        }
    }

    fn batch(&self) -> usize {
        self.queue.len().min(self.params.get("batch").map_or(1, |&batch| batch as usize))
    }

    fn plan(&mut self, units: u64) {
        self.sigma = Some(units * self.unit);
    }

    fn mix(&mut self, value: u64) {
        self.checksum = (self.checksum * 131 + value % MODULUS) % MODULUS;
    }

    fn param(&self, name: &str) -> u64 {
        let value = self.params.get(name);
        *value.unwrap_or_else(|| panic!("a {:?} needs the parameter `{name}`", self.kind))
    }
}
