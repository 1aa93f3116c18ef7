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

#[derive(Model)]
struct Locker {
    #[parameter(default = 0)]
    number: u64,
    #[initial(rng.uniform().to_bits())]
    code: u64,
}

#[atomic]
impl Locker {}

coupled! {
    #[permit(unconnected)]
    struct Branch {
        constants { sort_code: u64 = rng.uniform().to_bits() }
        components {
            ledger: Ledger,
            locker: Locker { number: rng.uniform().to_bits() },
            accounts: Vec<Account> = (0..3).map(|_| Account::construct((), rng)).collect(),
        }
    }
}

impl Branch {
    fn draws(&self) -> Vec<u64> {
        let Ledger { own, pair: [left, right], given } = &self.ledger;
        let accounts = [own, left, right, given].into_iter().chain(&self.accounts);
        let others = [self.sort_code, self.locker.number, self.locker.code];
        others.into_iter().chain(accounts.map(|account| account.opening)).collect()
    }
}

coupled! {
    #[permit(unconnected)]
    struct Chain {
        components {
            branches: Vec<Branch> = (0..4).map(|_| Construct::construct((), rng)).collect(),
        }
    }
}

#[test]
fn models_that_are_made_from_one_stream_have_draws_of_their_own_at_any_depth() {
    let rng = &mut construction_stream(1, 0);
    let chains = [Chain::construct((), rng), Chain::construct((), rng)];
    let draws = chains.iter().flat_map(|chain| &chain.branches).flat_map(Branch::draws);
    assert_eq!(draws.collect::<HashSet<_>>().len(), 2 * 4 * 10);
}

/// The last digits of each draw are those of the first release.
#[test]
fn draws_that_were_never_shared_stay_as_they_were() {
    let rng = &mut construction_stream(1, 0);
    let mut draws = Branch::construct((), rng).draws();
    // All but the first account of the `Vec` used to repeat that one.
    draws.truncate(8);
    draws.push(Account::construct((), rng).opening);
    draws.push(Locker::construct(Default::default(), rng).code);
    draws.push(Account::construct((), &mut rng.fork_index(2)).opening);
    draws.extend([rng.fork("ledger").uniform(), rng.uniform()].map(f64::to_bits));
    let digits: Vec<_> = draws.iter().map(|draw| format!("{:06}", draw % 1_000_000)).collect();
    assert_eq!(
        digits.join(" "),
        "886384 522624 709062 826505 869824 828545 766789 120150 158625 724798 689560 790402 370410"
    );
}
