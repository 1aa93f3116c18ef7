//! Reseeding: one past, and independent futures.

use devs_core::{cells::Space, prelude::*, queueing::Station, save::Save};

use super::{
    constructed,
    runs::{Restless, RestlessInput},
    saved,
};

#[derive(Save, Clone)]
struct Die(Stream);

/// Draws from its own stream, from two equal forks, and from a fork of a fork.
#[derive(Model, Clone, Default)]
struct Gambler {
    dice: Vec<Die>,
    throws: Vec<[f64; 4]>,
}

#[atomic]
impl Gambler {
    fn init(&mut self, cx: &mut Context) {
        self.dice = vec![Die(cx.rng().fork("die")); 2];
    }

    fn time_advance(&self) -> Duration {
        Duration::from_secs(1)
    }

    fn internal(&mut self, cx: &mut Context) {
        let [first, second] = [0, 1].map(|at| self.dice[at].0.uniform());
        let forked = self.dice[0].0.fork_index(self.throws.len()).uniform();
        self.throws.push([cx.rng().uniform(), first, second, forked]);
    }
}

#[test]
fn every_stream_of_a_branch_is_its_own() {
    let mut past = Simulation::new(Gambler::default()).unwrap();
    past.run_until(Time::from_millis(3_500)).unwrap();
    let future = |mut sim: Simulation<Gambler>, branch: Option<(u64, u64)>| {
        branch.into_iter().for_each(|(seed, replication)| sim.reseed(seed, replication).unwrap());
        sim.run_until(Time::from_secs(2_004)).unwrap();
        sim.into_model().throws
    };
    let futures =
        [None, Some((0, 0)), Some((0, 1)), Some((1, 0))].map(|it| future(past.clone(), it));
    let restored = Simulation::restore(Gambler::default(), &saved(&mut past)).unwrap();
    assert_eq!(future(restored, Some((0, 1))), futures[2]);
    for (at, one) in futures.iter().enumerate() {
        assert_eq!(one[..3], past.model().throws);
        assert!(one.iter().all(|throw| throw[1] == throw[2]), "equal streams stay equal");
        for (other, column) in futures[..at].iter().flat_map(|it| (0..4).map(move |at| (it, at))) {
            let products =
                one.iter().zip(other).skip(3).map(|(a, b)| (a[column] - 0.5) * (b[column] - 0.5));
            // Four standard errors of the correlation of 2,000 independent pairs.
            let correlation = products.sum::<f64>() * 12.0 / 2_000.0;
            assert!(correlation.abs() < 0.09, "{correlation} in column {column} of future {at}");
        }
    }
}

/// The summaries of three branches, after `input`s that come once they have parted.
fn branches<M: Model<Base = Nanos> + Construct>(input: impl Fn(u8) -> M::Input) -> [String; 3] {
    let snapshot = saved(&mut Simulation::new(constructed::<M>()).unwrap());
    [0, 1, 0].map(|replication| {
        let mut sim = Simulation::restore(constructed::<M>(), &snapshot).unwrap();
        sim.reseed(0, replication).unwrap();
        (0..20).for_each(|at| sim.schedule(Time::from_secs(at.into()), input(at)).unwrap());
        sim.run_until(Time::from_secs(40)).unwrap();
        format!("{:?}", sim.summary().unwrap())
    })
}

#[test]
fn the_streams_of_stations_and_cells_branch_too() {
    let job = |_| devs_core::queueing::StationInput::Job(devs_core::queueing::Job::new(()));
    let cells = branches::<Space<Restless<true>, 2, u32>>(RestlessInput::Poke);
    for [first, second, first_again] in [branches::<Station>(job), cells] {
        assert_ne!(first, second);
        assert_eq!(first, first_again);
    }
}
