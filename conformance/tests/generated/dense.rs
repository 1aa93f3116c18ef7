//! The update style and super-dense durations, beside the other styles and across levels.

mod atomics;

use std::array;

use conformance::{
    interpreter::dense::{self, Pair, Record, Script, Style},
    machine::Message,
    network::{Coupled, Network},
    topology::End::{Child, Own},
};
use devs_core::{observe::Observer, prelude::*};
use fastrand::Rng;

use self::atomics::{Bagger, Kept, Listener, Planner, Updater, pair};
use crate::trial::effort;

coupled! {
    #[super_dense]
    #[permit(zero_delay_loop)]
    struct Trio {
        inputs { a: u64 }
        outputs { x: u64 }
        components { bagger: Bagger, updater: Updater, planner: Planner }
        couplings {
            self.a -> bagger.a;
            self.a -> updater.b;
            bagger.x -> updater.a;
            bagger.y -> planner.a;
            updater.x -> bagger.b;
            updater.y -> planner.b;
            planner.x -> bagger.a;
            planner.y -> self.x;
            updater.y -> self.x;
        }
    }
}

coupled! {
    #[super_dense]
    #[permit(zero_delay_loop)]
    struct Mesh<const N: usize> {
        inputs { a: u64 }
        outputs { x: u64 }
        components { updaters: [Updater; N], trios: [Trio; N], listeners: [Listener; N] }
        couplings {
            self.a -> updaters[0].a;
            self.a -> listeners[N - 1].a;
            updaters[i].x -> updaters[(i + 1) % N].b;
            updaters[i].y -> trios[i].a;
            trios[i].x -> listeners[i].a;
            listeners[i].x -> listeners[(i + 1) % N].b;
            listeners[i].y -> updaters[i].a;
            trios[*].x -> self.x;
            updaters[*].x -> self.x;
        }
    }
}

// The positions of the ports.
const A: usize = 0;
const B: usize = 1;
const X: usize = 0;
const Y: usize = 1;

fn trio_network() -> Network {
    let mut net = Coupled::default();
    let [bagger, updater, planner] = array::from_fn(|_| net.add(Network::Atomic));
    net.link(Own(A), Child(bagger, A));
    net.link(Own(A), Child(updater, B));
    net.link(Child(bagger, X), Child(updater, A));
    net.link(Child(bagger, Y), Child(planner, A));
    net.link(Child(updater, X), Child(bagger, B));
    net.link(Child(updater, Y), Child(planner, B));
    net.link(Child(planner, X), Child(bagger, A));
    net.link(Child(planner, Y), Own(X));
    net.link(Child(updater, Y), Own(X));
    Network::Coupled(net)
}

impl<const N: usize> Mesh<N> {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut script = |style| Kept(Script::new(style, rng.fork()));
        let updater = |script| Updater { script, next: DenseTime::INFINITY };
        Self {
            updaters: array::from_fn(|_| updater(script(Style::Update))),
            trios: array::from_fn(|_| Trio {
                bagger: Bagger(script(Style::Confluent)),
                updater: updater(script(Style::Update)),
                planner: Planner(script(Style::OneByOne)),
            }),
            listeners: array::from_fn(|_| Listener(script(Style::OneByOne))),
        }
    }

    /// Depth first.
    fn scripts(&self) -> Vec<Script> {
        let trios =
            self.trios.iter().flat_map(|it| [&it.bagger.0, &it.updater.script, &it.planner.0]);
        let listeners = self.listeners.iter().map(|it| &it.0);
        let all = self.updaters.iter().map(|it| &it.script).chain(trios).chain(listeners);
        all.map(|kept| kept.0.clone()).collect()
    }

    fn network() -> Network {
        let mut net = Coupled::default();
        let [updaters, trios, listeners] = [Network::Atomic, trio_network(), Network::Atomic]
            .map(|element| net.add_all(vec![element; N]).start);
        net.link(Own(A), Child(updaters, A));
        net.link(Own(A), Child(listeners + N - 1, A));
        for i in 0..N {
            net.link(Child(updaters + i, X), Child(updaters + (i + 1) % N, B));
            net.link(Child(updaters + i, Y), Child(trios + i, A));
            net.link(Child(trios + i, X), Child(listeners + i, A));
            net.link(Child(listeners + i, X), Child(listeners + (i + 1) % N, B));
            net.link(Child(listeners + i, Y), Child(updaters + i, A));
            net.link(Child(trios + i, X), Own(X));
            net.link(Child(updaters + i, X), Own(X));
        }
        Network::Coupled(net)
    }
}

/// Lists the instant of each round.
#[derive(Default)]
struct Rounds(Vec<Pair>);

impl Observer for Rounds {
    fn step(&mut self, instant: DenseTime) {
        self.0.push(pair(instant));
    }
}

/// Takes `steps` single rounds, then runs on with a pause at every second tick. The record lists
/// only the single rounds. With a `successor`, it is saved after them and restored to that.
fn run<const N: usize, O: Observer>(
    model: Mesh<N>,
    observer: O,
    inputs: &[(Pair, Message)],
    steps: usize,
    successor: Option<Mesh<N>>,
) -> (Record, O) {
    let mut sim = Simulation::builder(model).observer(observer).build().unwrap();
    for &((ticks, counter), (_, value)) in inputs {
        let instant = DenseTime::new(Time::from_ticks(ticks), counter);
        sim.schedule_dense(instant, MeshInput::A(value)).unwrap();
    }
    let (mut outputs, mut rounds) = (Vec::new(), Vec::new());
    let mut keep = |time: Time, MeshOutput::X(value)| outputs.push((time.ticks(), (X, value)));
    for _ in 0..steps {
        sim.step_with(&mut keep).unwrap();
        rounds.push(pair(sim.instant()));
    }
    if let Some(model) = successor {
        let snapshot = sim.save().unwrap();
        sim = Simulation::builder(model).observer(sim.into_observer()).restore(&snapshot).unwrap();
    }
    while sim.next_time().is_finite() {
        sim.run_until_with(sim.now() + Duration::from_ticks(2), &mut keep).unwrap();
    }
    let calls: Vec<_> = sim.model().scripts().into_iter().map(|script| script.calls).collect();
    assert_eq!(sim.events(), calls.iter().flatten().filter(|call| call.imminent).count() as u64);
    (Record { calls, outputs, rounds }, sim.into_observer())
}

fn check<const N: usize>(trials: u64) {
    for seed in 0..trials * effort() {
        let mut rng = Rng::with_seed(!seed);
        let mut input = |_| ((rng.u64(..8), rng.u64(..4)), (A, rng.u64(..1_000)));
        let inputs: Vec<_> = (0..12).map(&mut input).collect();
        let model = || Mesh::<N>::new(seed);
        let expected = dense::interpret(&Mesh::<N>::network(), &model().scripts(), &inputs);
        assert!(expected.calls.iter().flatten().count() > 10 * N, "seed {seed} hardly ran");

        let steps = rng.usize(..expected.rounds.len());
        let mut runs = Vec::new();
        for is_restored in [false, true] {
            let way = |way| format!("{way}{}", if is_restored { " and restored" } else { "" });
            let successor = || is_restored.then(model);
            let (observed, Rounds(rounds)) =
                run(model(), Rounds::default(), &inputs, steps, successor());
            assert_eq!(rounds, expected.rounds, "seed {seed}: the rounds, {}", way("observed"));
            runs.push((way("observed"), observed));
            runs.push((way("bare"), run(model(), (), &inputs, steps, successor()).0));
        }
        for (way, actual) in runs {
            for (atomic, calls) in actual.calls.iter().enumerate() {
                assert_eq!(*calls, expected.calls[atomic], "seed {seed}, {way}: model {atomic}");
            }
            assert_eq!(actual.outputs, expected.outputs, "seed {seed}, {way}");
            assert_eq!(actual.rounds, expected.rounds[..steps], "seed {seed}, {way}");
        }
    }
}

#[test]
fn ten_models_in_a_packed_tree() {
    check::<2>(200);
}

#[test]
fn three_hundred_models_in_a_wide_tree() {
    check::<60>(6);
}
