//! One model on random parameters and inputs, run in every way that must give the same result.

use std::{env, fmt::Debug};

use conformance::{
    interpreter::{Experiment, Outcome, Transition},
    machine::Machine,
    network::Network,
    topology::Formalism,
};
use devs_core::Model;
use fastrand::Rng;

use crate::{
    driver::{self, Driver, Ports, Simulator},
    flat,
    lab::{Clock, Lab, Socket},
    recorder::Recorder,
};

/// The variable that multiplies the number of trials.
const EFFORT: &str = "CONFORMANCE_EFFORT";

/// The length of a run, in its longest units.
const LENGTH: u64 = 24;

/// The longest unit with which every event is due within 64 bits, also after a late start.
const LONGEST_UNIT: u64 = u64::MAX / (2 * (LENGTH + Machine::LONGEST_DELAY + 2));

/// The factor on every number of trials.
pub fn effort() -> u64 {
    env::var(EFFORT).map_or(1, |effort| effort.parse().expect(EFFORT))
}

/// Checks `trials` models, each made by `build` together with its wiring for the interpreter.
pub fn check<M: Model>(
    formalism: Formalism,
    trials: u64,
    build: impl Fn(&mut Lab, &mut Rng) -> (M, Network),
) {
    let mut firings = 0;
    for seed in 0..trials * effort() {
        let rng = &mut Rng::with_seed(seed);
        let start = [0, 0, 7, 1 << 40, u128::from(u64::MAX / 2)][rng.usize(..5)];
        let (clock, structure) = (Clock { ticks_per_unit: 1, start }, rng.fork());
        let make = || {
            let mut lab = Lab::new(clock);
            let (model, network) = build(&mut lab, &mut structure.clone());
            (model, lab, network)
        };

        let (model, lab, network) = make();
        let ports = Ports::of(&model).map(|ports| ports.count());
        let trial = Trial::new(seed, experiment(formalism, network, &lab.sockets, ports[0], rng));
        let machines = &trial.experiment.machines;
        let bare = || {
            let (model, lab, _) = make();
            Driver::new(model, &lab, machines, ())
        };

        trial.whole("a whole run", &mut bare());
        trial.split("a split run", &mut bare(), rng);

        let mut stepped = bare();
        driver::schedule_all(&mut stepped, &trial.experiment.inputs);
        for _ in &trial.steps {
            let next_time = stepped.next_time();
            assert_eq!(stepped.step(), next_time, "seed {seed}");
        }
        trial.compare("single steps", &stepped.outcome());

        // Saved within an instant and at any time, and restored with an observer and without.
        let mut first = bare();
        driver::schedule_all(&mut first, &trial.experiment.inputs);
        (0..rng.usize(..=trial.steps.len())).for_each(|_| _ = first.step());
        let now = clock.since_start(first.simulation.now());
        let (new_model, new_lab, _) = make();
        let mut second =
            Driver::restored(first, new_model, &new_lab, machines, Recorder::new(clock));
        second.run_until(rng.u64(now..=trial.experiment.end));
        let (new_model, new_lab, _) = make();
        let mut third = Driver::restored(second, new_model, &new_lab, machines, ());
        trial.compare("a restored run", &driver::finish(&mut third, trial.experiment.end));

        let mut observed = Driver::new(model, &lab, machines, Recorder::new(clock));
        trial.whole("an observed run", &mut observed);
        trial.compare_lists(
            "the observer",
            "step",
            &observed.simulation.observer().steps,
            &trial.steps,
        );

        if trial.experiment.network.can_be_flattened(formalism) {
            for (name, mut twin) in flat::twins(&trial.experiment, ports, clock) {
                trial.split(name, &mut *twin, rng);
            }
        }
        firings += trial.expected.firings.len() as u64;
    }
    assert!(firings >= 5 * trials, "the models hardly ran: {firings} events in {trials} trials");
}

/// Machines on one time scale, or on two that lie far apart, and inputs that tie with their events.
fn experiment(
    formalism: Formalism,
    network: Network,
    sockets: &[Socket],
    ports: usize,
    rng: &mut Rng,
) -> Experiment {
    let unit = |rng: &mut Rng| match rng.u8(..5) {
        0 => 1,
        1 => 1_000_000_000,
        2 => LONGEST_UNIT,
        3 => 1 << rng.u32(48..58),
        _ => 1 << rng.u32(..48),
    };
    let first = unit(rng);
    let units = [first, if rng.bool() { first } else { unit(rng) }];
    let machine = |socket: &Socket| {
        let kind = socket.kinds[rng.usize(..socket.kinds.len())];
        let mut machine = Machine::random(kind, units[rng.usize(..2)], rng);
        (machine.reception, machine.lanes) = (socket.reception, socket.lanes);
        machine
    };
    let machines = sockets.iter().map(machine).collect();
    let count = if ports == 0 { 0 } else { rng.usize(..40) };
    let inputs = (0..count).map(|_| (moment(units, rng), (rng.usize(..ports), rng.u64(..1000))));
    let (inputs, end) = (inputs.collect(), LENGTH * units[0].max(units[1]));
    Experiment { formalism, network, machines, inputs, end }
}

fn moment(units: [u64; 2], rng: &mut Rng) -> u64 {
    rng.u64(..=LENGTH + 1) * units[rng.usize(..2)]
}

struct Trial {
    seed: u64,
    experiment: Experiment,
    expected: Outcome,
    steps: Vec<Vec<Transition>>,
}

impl Trial {
    fn new(seed: u64, experiment: Experiment) -> Self {
        let (expected, steps) = experiment.interpret();
        Self { seed, experiment, expected, steps }
    }

    fn whole(&self, way: &str, simulator: &mut dyn Simulator) {
        driver::schedule_all(simulator, &self.experiment.inputs);
        self.compare(way, &driver::finish(simulator, self.experiment.end));
    }

    /// Pauses at, just after and between events, and schedules each input in the last pause before it.
    fn split(&self, way: &str, simulator: &mut dyn Simulator, rng: &mut Rng) {
        let Experiment { inputs, end, .. } = &self.experiment;
        let events: Vec<_> = self.steps.iter().flatten().map(|it| it.time).chain([0]).collect();
        let pause = |_| match (rng.u8(..3), events[rng.usize(..events.len())]) {
            (0, event) => event,
            (1, event) => event + 1,
            _ => rng.u64(..*end),
        };
        let mut pauses: Vec<_> = (0..12).map(pause).collect();
        pauses.sort_unstable();
        let mut waiting = inputs.clone();
        for pause in pauses {
            let soon: Vec<_> = waiting.extract_if(.., |(time, _)| *time < pause).collect();
            driver::schedule_all(simulator, &soon);
            simulator.run_until(pause);
        }
        driver::schedule_all(simulator, &waiting);
        self.compare(way, &driver::finish(simulator, *end));
    }

    fn compare(&self, way: &str, actual: &Outcome) {
        let expected = &self.expected;
        self.compare_lists(way, "firing", &self.firings(actual), &self.firings(expected));
        self.compare_lists(way, "output", &actual.outputs, &expected.outputs);
        self.compare_lists(way, "atomic model", &actual.summaries, &expected.summaries);
        assert_eq!(
            actual.next_time, expected.next_time,
            "seed {}, {way}: the next time",
            self.seed
        );
    }

    /// Parallel DEVS does not order the firings of different models in one round.
    fn firings(&self, outcome: &Outcome) -> Vec<(Option<u64>, usize)> {
        let mut firings = outcome.firings.clone();
        if self.experiment.formalism == Formalism::Parallel {
            firings.sort_by_key(|&(_, atomic)| atomic);
        }
        firings
    }

    /// Shows only the first difference, since the lists are long.
    fn compare_lists<T: Debug + PartialEq>(
        &self,
        way: &str,
        item: &str,
        actual: &[T],
        expected: &[T],
    ) {
        for at in 0..actual.len().max(expected.len()) {
            assert_eq!(actual.get(at), expected.get(at), "seed {}, {way}: {item} {at}", self.seed);
        }
    }
}
