//! Each atomic model's stream depends on the seed, the replication and its path, and on nothing else.

use std::collections::HashSet;

use devs_core::{Construct, DEFAULT_SEED, construction_stream, prelude::*};

use crate::support::*;

/// Draws at the start and then every second.
#[derive(Model, Clone, Default)]
struct Die {
    draws: Vec<u64>,
}

#[atomic]
impl Die {
    fn roll(&mut self, cx: &mut Context) {
        self.draws.push(cx.rng().uniform().to_bits());
    }

    fn init(&mut self, cx: &mut Context) {
        self.roll(cx);
    }

    fn time_advance(&self) -> Duration {
        secs(1)
    }

    fn internal(&mut self, cx: &mut Context) {
        self.roll(cx);
    }
}

coupled! {
    #[permit(unconnected)]
    #[derive(Clone)]
    struct Cup {
        components { dice: Vec<Die> }
    }
}

coupled! {
    #[permit(unconnected)]
    #[derive(Clone)]
    struct Table {
        components { red: Die, cups: Vec<Cup> }
    }
}

coupled! {
    #[permit(unconnected)]
    struct LargerTable {
        components { extra: Die, cups: Vec<Cup>, red: Die }
    }
}

fn cups(sizes: &[usize]) -> Vec<Cup> {
    sizes.iter().map(|&size| Cup { dice: vec![Die::default(); size] }).collect()
}

fn table() -> Table {
    Table { red: Die::default(), cups: cups(&[2, 2]) }
}

fn played<M: Model<Base = Nanos>>(model: M, seed: u64, replication: u64) -> M {
    let mut sim = Simulation::builder(model).seed(seed).replication(replication).build().unwrap();
    sim.run_until(at(3)).unwrap();
    sim.into_model()
}

fn draws(table: &Table) -> Vec<u64> {
    let dice = table.cups.iter().flat_map(|cup| &cup.dice).chain([&table.red]);
    dice.flat_map(|die| die.draws.clone()).collect()
}

#[test]
fn the_default_seed_is_fixed() {
    let mut sim = Simulation::new(table()).unwrap();
    sim.run_until(at(3)).unwrap();
    assert_eq!(draws(sim.model()), draws(&played(table(), DEFAULT_SEED, 0)));
}

#[test]
fn no_two_models_seeds_or_replications_share_a_draw() {
    let runs = [(1, 0), (1, 1), (2, 0), (0, 1), (2, 1)];
    let all =
        runs.into_iter().flat_map(|(seed, replication)| draws(&played(table(), seed, replication)));
    assert_eq!(all.collect::<HashSet<_>>().len(), 5 * 5 * 3);
}

#[test]
fn adding_or_moving_components_changes_nobody_elses_draws() {
    let small = played(table(), 7, 3);
    let (extra, red) = (Die::default(), Die::default());
    let large = played(LargerTable { extra, cups: cups(&[5, 2, 1]), red }, 7, 3);
    assert_eq!(small.red.draws, large.red.draws);
    for (cup, die) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        assert_eq!(small.cups[cup].dice[die].draws, large.cups[cup].dice[die].draws);
    }
}

#[test]
fn a_copy_of_a_simulation_draws_what_the_original_does() {
    let mut sim = Simulation::builder(table()).seed(7).build().unwrap();
    sim.run_until(at(2)).unwrap();
    let mut copy = sim.clone();
    sim.run_until(at(3)).unwrap();
    copy.run_until(at(3)).unwrap();
    assert_eq!(draws(copy.model()), draws(sim.model()));
    assert_eq!(draws(copy.model()), draws(&played(table(), 7, 0)));
}

#[derive(Model)]
struct Account {
    #[initial(rng.uniform().to_bits())]
    opening: u64,
}

#[atomic]
impl Account {}

coupled! {
    #[permit(unconnected)]
    struct Ledger {
        components {
            own: Account,
            pair: [Account; 2],
            given: Account = Account { opening: rng.uniform().to_bits() },
        }
    }
}

coupled! {
    #[permit(unconnected)]
    struct LargerLedger {
        components {
            extra: Account,
            given: Account = Account { opening: rng.uniform().to_bits() },
            pair: [Account; 2],
            own: Account,
        }
    }
}

fn constructed<M: Construct>(seed: u64) -> M {
    M::construct(M::Parameters::default(), &mut construction_stream(seed, 0))
}

#[test]
fn construction_draws_from_a_stream_per_component() {
    let openings = |own: Account, [a, b]: [Account; 2], given: Account| {
        [own, a, b, given].map(|it| it.opening)
    };
    let ledger = |seed| {
        let Ledger { own, pair, given } = constructed(seed);
        openings(own, pair, given)
    };
    assert_eq!([ledger(1), ledger(2)].as_flattened().iter().collect::<HashSet<_>>().len(), 8);
    let LargerLedger { own, pair, given, .. } = constructed(1);
    assert_eq!(openings(own, pair, given), ledger(1));
}
