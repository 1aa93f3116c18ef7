//! Pools, in runs worked by hand and against queueing theory.

use devs_core::{
    Construct, ErrorKind, PortValue,
    pool::{Id, Link, New, Pool, PoolInput, PoolStatistics, Sent, To},
    prelude::*,
};

fn at(seconds: u64) -> Time {
    Time::from_secs(seconds)
}

/// Stays for a while. A poke makes it answer, and a poke of 0 makes it leave too.
#[derive(Model, Clone)]
#[input(#[optional] poke: u32)]
#[output(answer: u32, bye: ())]
struct Guest {
    #[parameter(default = Duration::from_secs(10))]
    stay: Duration,
    #[statistic]
    pokes: Count,
    #[statistic]
    mood: Level,
    #[statistic]
    values: Histogram,
    draw: f64,
}

#[atomic(handlers)]
impl Guest {
    fn initialize(&mut self, cx: &mut Context) -> Duration {
        self.draw = cx.rng().uniform();
        self.stay
    }

    fn planned(&mut self, out: &mut impl GuestOutbox, cx: &mut Context) -> Duration {
        out.bye(());
        cx.record(|| 1_u8);
        cx.leave();
        Duration::ZERO
    }

    #[on(poke)]
    fn poked(&mut self, value: u32, out: &mut impl GuestOutbox, cx: &mut Context) -> Duration {
        assert!(value != 13, "unlucky");
        self.pokes.increment();
        self.values.add(value);
        self.mood.set(cx.now(), value);
        out.answer(value + cx.id().0 as u32);
        match value {
            0 => cx.leave(),
            14 => cx.fail("offended"),
            _ => {}
        }
        cx.remaining()
    }

    #[statistic]
    fn number(&self, cx: &Context) -> u64 {
        cx.id().0
    }
}

fn stay(seconds: u64) -> New<GuestParameters> {
    New(GuestParameters { stay: Duration::from_secs(seconds) })
}

macro_rules! hotel {
    ($name:ident $(#[$formalism:ident])?) => {
        coupled! {
            $(#[$formalism])?
            #[derive(Default, Clone)]
            struct $name {
                inputs { book: New<GuestParameters>, evict: Id, poke: To<u32>, meet: Link, part: Link }
                outputs { created: Id, removed: Id, answer: Sent<u32>, bye: Id }
                components { guests: Pool<Guest> }
                couplings {
                    self.book -> guests.create;
                    self.evict -> guests.remove;
                    self.poke -> guests.poke;
                    self.meet -> guests.link;
                    self.part -> guests.unlink;
                    guests.created -> self.created;
                    guests.removed -> self.removed;
                    guests.answer -> self.answer;
                    guests.bye -> self.bye;
                }
                statistics { guests: PoolStatistics = guests }
            }
        }
    };
}

hotel!(Hotel);
hotel!(Together #[parallel]);
hotel!(Dense #[super_dense]);

/// Runs `M` on inputs as text, and gives the simulation and its outputs as text.
fn run<M: Model<Base = Nanos> + Default>(
    inputs: &[(u64, usize, &str)],
    end: u64,
) -> (Simulation<M>, String) {
    let mut sim = Simulation::new(M::default()).unwrap();
    for &(time, port, text) in inputs {
        sim.schedule(at(time), PortValue::parse(port, None, text).unwrap()).unwrap();
    }
    let mut log = Vec::new();
    let note = |time, output: M::Output| {
        let port = ["created", "removed", "answer", "bye"][output.port()];
        log.push(format!("{time} {port} {}", std::fmt::from_fn(|f| output.show(f))));
    };
    sim.run_until_with(at(end), note).unwrap();
    (sim, log.join(", "))
}

const BOOK: usize = 0;
const EVICT: usize = 1;
const POKE: usize = 2;
const MEET: usize = 3;
const PART: usize = 4;

#[test]
fn a_message_for_one_who_has_gone_is_lost_and_never_reaches_a_successor() {
    fn check<M: Model<Base = Nanos> + Default>() {
        let inputs =
            [(0, BOOK, "{ stay: 2s }"), (3, BOOK, "{}"), (4, POKE, "One(0, 5)"), (5, EVICT, "0")];
        let (sim, log) = run::<M>(&inputs, 9);
        assert_eq!(log, "0s created 0, 2s bye 0, 2s removed 0, 3s created 1");
        assert_eq!(sim.summary().unwrap().get("guests.lost").unwrap().as_f64(), Some(2.0));
    }
    check::<Hotel>();
    check::<Together>();
    check::<Dense>();
}

#[test]
fn one_who_leaves_in_a_handler_first_sends_its_reply() {
    let inputs = [(0, BOOK, "{}"), (1, POKE, "One(0, 0)"), (2, POKE, "All(7)")];
    let expected = "0s created 0, 1s answer Sent { by: 0, message: 0 }, 1s removed 0";
    assert_eq!(run::<Hotel>(&inputs, 20).1, expected);
    assert_eq!(run::<Together>(&inputs, 20).1, expected);
    assert_eq!(run::<Dense>(&inputs, 20).1, expected);
}

#[test]
fn a_change_is_at_once_under_classic_devs_and_at_the_end_of_a_parallel_round() {
    let inputs =
        [(0, BOOK, "{ stay: 5s }"), (5, EVICT, "0"), (5, BOOK, "{}"), (5, POKE, "One(1, 6)")];
    assert_eq!(
        run::<Hotel>(&inputs, 9).1,
        "0s created 0, 5s removed 0, 5s created 1, 5s answer Sent { by: 1, message: 7 }"
    );
    let (sim, log) = run::<Together>(&inputs, 9);
    assert_eq!(log, "0s created 0, 5s bye 0, 5s removed 0, 5s created 1");
    // The first had left by itself, and the second was not yet there.
    assert_eq!(sim.statistics().unwrap().guests.lost.total(), 2);
}

#[test]
fn messages_follow_links_until_they_are_cut_or_an_end_is_gone() {
    let mut inputs = vec![(0, BOOK, "{}"); 4];
    inputs.extend([
        (1, MEET, "TwoWay(0, 3)"),
        (1, MEET, "OneWay(0, 1)"),
        (1, MEET, "OneWay(0, 2)"),
    ]);
    inputs.extend([
        (1, MEET, "OneWay(0, 2)"),
        (2, POKE, "Linked(0, 1)"),
        (2, POKE, "Linked(1, 1)"),
    ]);
    inputs.extend([(3, PART, "OneWay(0, 1)"), (3, EVICT, "3"), (4, POKE, "Linked(0, 1)")]);
    let (sim, _) = run::<Hotel>(&inputs, 5);
    let guests = &sim.model().guests;
    let pokes: Vec<_> = guests.iter().map(|(id, guest)| (id.0, guest.pokes.total())).collect();
    assert_eq!(pokes, [(0, 0), (1, 1), (2, 2)]);
    assert!(guests.links(Id(0)).eq([Id(2)]));
    let links = sim.statistics().unwrap().guests.links;
    assert_eq!((links.max(), links.current()), (4.0, 1.0));
}

#[test]
fn statistics_include_those_who_left_but_not_in_the_warm_up() {
    let inputs = [
        (0, BOOK, "{ stay: 2s }"),
        (0, BOOK, "{ stay: 6s }"),
        (0, BOOK, "{ stay: 1h }"),
        (1, POKE, "All(2)"),
        (5, POKE, "All(4)"),
    ];
    let (mut sim, _) = run::<Hotel>(&inputs, 4);
    let PoolStatistics { members, population, .. } = sim.statistics().unwrap().guests;
    assert_eq!((members.total("pokes"), members.total("number")), (3.0, 3.0));
    // They have lived 2, 4 and 4 seconds, of which 1, 3 and 3 in mood 2.
    assert_eq!((members.mean("mood"), population.mean(at(4))), (1.4, 2.5));

    sim.end_warm_up().unwrap();
    sim.run_until(at(8)).unwrap();
    let PoolStatistics { members, created, lifetime, .. } = sim.statistics().unwrap().guests;
    assert_eq!((members.total("pokes"), created.total(), lifetime.mean()), (2.0, 0, 6.0));
    assert_eq!(members.total("mood"), (2.0 + 4.0) + (2.0 + 12.0));
    assert_eq!(members.histogram("values").quantile(0.5), 4.0);
}

#[test]
#[should_panic(expected = "no statistic `poke`")]
fn a_misspelt_statistic_of_the_members_is_refused_even_before_there_are_any() {
    _ = run::<Hotel>(&[], 1).0.statistics().unwrap().guests.members.total("poke");
}

/// Makes a level only when it is first called, and passes the call on.
#[derive(Model, Default)]
#[input(call: ())]
#[output(relay: ())]
struct Latecomer {
    #[statistic]
    levels: Vec<Level>,
}

#[atomic(handlers)]
impl Latecomer {
    #[on(call)]
    fn called(&mut self, (): (), cx: &mut Context) -> Duration {
        self.levels.push(Level::default());
        self.levels[0].set(cx.now(), 1);
        Duration::ZERO
    }

    fn planned(&mut self, out: &mut impl LatecomerOutbox) -> Duration {
        out.relay(());
        Duration::INFINITY
    }
}

coupled! {
    struct Office {
        inputs { hire: (), call: () }
        components { staff: Pool<Latecomer>, boss: Latecomer }
        couplings {
            self.hire -> staff.create;
            self.call -> staff.call via To::All;
            staff.relay -> boss.call via Sent::message;
        }
        statistics {
            of_staff: f64 = staff.members.mean("levels[0]"),
            of_boss: f64 = boss.levels[0].mean(cx.now()),
        }
    }
}

#[test]
fn a_level_that_a_member_makes_later_counts_from_its_birth() {
    let mut sim = Simulation::new(Office::construct((), &mut construction_stream(0, 0))).unwrap();
    sim.schedule(at(60), OfficeInput::Hire(())).unwrap();
    sim.schedule(at(80), OfficeInput::Call(())).unwrap();
    sim.run_until(at(100)).unwrap();
    let statistics = sim.statistics().unwrap();
    assert_eq!((statistics.of_staff, statistics.of_boss), (20.0 / 40.0, 20.0 / 100.0));
}

#[derive(Model)]
struct Shelf {
    #[statistic]
    #[initial(vec![1, 2])]
    stock: Vec<u32>,
}

#[atomic]
impl Shelf {}

coupled! {
    struct Store {
        components { #[permit(unconnected)] shelves: Pool<Shelf> = Pool::from_iter([(); 3]) }
        statistics { shelves: PoolStatistics = shelves }
    }
}

#[test]
#[should_panic(expected = "`stock` has parts: ask for one, such as `stock[0]`")]
fn a_list_of_the_members_is_added_up_by_element_and_refused_as_a_whole() {
    let sim = Simulation::new(Store::construct((), &mut construction_stream(0, 0))).unwrap();
    let members = sim.statistics().unwrap().shelves.members;
    assert_eq!(members.total("stock[1]"), 6.0);
    _ = members.total("stock");
}

#[test]
fn a_member_draws_by_its_id_whoever_came_and_went_before() {
    let draw = |first_stay| {
        let (sim, _) = run::<Hotel>(&[(0, BOOK, first_stay), (5, BOOK, "{}"), (5, BOOK, "{}")], 6);
        [1, 2].map(|id| sim.model().guests.get(Id(id)).unwrap().draw)
    };
    let draws = draw("{ stay: 1s }");
    assert_eq!(draws, draw("{ stay: 1h }"));
    assert_ne!(draws[0], draws[1]);
}

coupled! {
    #[derive(Clone)]
    struct Suite {
        inputs { poke: u32 }
        parameters { beds: usize = 1 }
        components {
            guests: Pool<Guest> = (0..beds).map(|_| stay(10).0).collect(),
        }
        couplings { self.poke -> guests.poke via |value| To::One(Id(1), value); }
        statistics { guests: PoolStatistics = guests }
    }
}

fn suites() -> Simulation<Pool<Suite>> {
    let suites = [1, 3, 2].map(|beds| SuiteParameters { beds });
    Simulation::builder(Pool::from_iter(suites)).record(true).build().unwrap()
}

#[test]
fn errors_and_records_name_a_member_of_a_pool_in_a_pool() {
    for (value, kind) in [(13, ErrorKind::Panic), (14, ErrorKind::Failed)] {
        let mut sim = suites();
        sim.schedule(at(1), PoolInput::Send(To::One(Id(2), SuiteInput::Poke(value)))).unwrap();
        let error = sim.run_until(at(2)).unwrap_err();
        assert_eq!((error.kind(), error.path()), (kind, "[2].guests[1]"));
        assert_eq!(sim.statistics().unwrap().population.current(), 3.0);
    }
    let mut sim = suites();
    sim.schedule(at(1), PoolInput::Remove(Id(1))).unwrap();
    sim.run_until(at(20)).unwrap();
    let records: Vec<_> = sim.take_records().into_iter().map(|record| record.member).collect();
    assert_eq!(records, ["[0].guests[0]", "[2].guests[0]", "[2].guests[1]"]);
    let members = sim.statistics().unwrap().members;
    assert_eq!(members.total("guests.created"), 6.0);
    assert_eq!(members.tally("guests.members.number").count(), 6);
}

#[test]
fn a_clone_goes_on_as_the_original_does() {
    let (mut sim, _) = run::<Together>(&[(0, BOOK, "{}"), (1, BOOK, "{}"), (12, BOOK, "{}")], 5);
    let mut copy = sim.clone();
    sim.run_until(at(15)).unwrap();
    copy.run_until(at(15)).unwrap();
    assert_eq!(sim.summary().unwrap(), copy.summary().unwrap());
}

#[test]
fn leaving_outside_a_pool_is_an_error() {
    let alone = Guest::construct(stay(1).0, &mut devs_core::construction_stream(0, 0));
    let error = Simulation::new(alone).unwrap().run_until(at(2)).unwrap_err();
    assert!(error.to_string().contains("it is not in a pool"), "{error}");
}

/// Asks for `left` members at time zero, `batch` at a time.
#[derive(Model)]
#[output(birth: New<GuestParameters>)]
struct Flood {
    #[parameter]
    left: u64,
    #[parameter]
    batch: u64,
}

#[atomic]
impl Flood {
    fn time_advance(&self) -> Duration {
        if self.left > 0 { Duration::ZERO } else { Duration::INFINITY }
    }

    fn output(&self, out: &mut impl FloodOutbox) {
        (0..self.batch).for_each(|_| out.birth(stay(1)));
    }

    fn internal(&mut self) {
        self.left -= self.batch;
    }
}

/// Does nothing, and takes little room.
#[derive(Model, Default)]
struct Mote;

#[atomic]
impl Mote {}

coupled! {
    struct Dust {
        parameters { left: u64 = 0, batch: u64 = 1 }
        components { flood: Flood { left, batch }, motes: Pool<Mote> }
        couplings { flood.birth -> motes.create via |_| (); }
    }
}

coupled! {
    struct Phoenix {
        components { birds: Pool<Guest> = Pool::from_iter([stay(0).0]) }
        couplings { birds.bye -> birds.create via |_| stay(0); }
    }
}

coupled! {
    #[parallel]
    struct Echo {
        components { guests: Pool<Guest> = Pool::from_iter([stay(9).0, stay(9).0]) }
        couplings {
            guests.created -> guests.poke via |id| (id, 1);
            guests.answer -> guests.poke via |sent: Sent<u32>| (Id(1 - sent.by.0), 1);
        }
    }
}

fn made<M: Construct>(parameters: M::Parameters) -> M {
    M::construct(parameters, &mut devs_core::construction_stream(0, 0))
}

#[test]
#[ignore = "slow without --release"]
fn a_million_births_at_one_time_are_no_livelock_but_births_without_end_are() {
    let mut sim =
        Simulation::new(made::<Dust>(DustParameters { left: 1_100_000, batch: 1 })).unwrap();
    sim.run_until(at(1)).unwrap();
    assert_eq!(sim.model().motes.len(), 1_100_000);

    // This one would end, only so that a fault here cannot fill the memory.
    let endless = made::<Dust>(DustParameters { left: 2_200_000, batch: 100 });
    let error = Simulation::new(endless).unwrap().run_until(at(1)).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::Livelock, "flood"));
}

#[test]
fn a_zero_delay_loop_through_a_pool_is_a_livelock() {
    let mut sim = Simulation::builder(made::<Phoenix>(())).livelock_limit(5000).build().unwrap();
    let error = sim.run_until(at(1)).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::Livelock, "birds"));

    let mut sim = Simulation::builder(made::<Echo>(())).livelock_limit(5000).build().unwrap();
    let error = sim.run_until(at(1)).unwrap_err().to_string();
    assert!(error.contains("`guests`, `guests[0]`, `guests[1]`"), "{error}");
}

/// Poisson arrivals, 20 a second, who each bring an exponential stay of half a second.
#[derive(Model, Default)]
#[output(birth: New<GuestParameters>)]
struct Births;

#[atomic(handlers)]
impl Births {
    fn initialize(&mut self, cx: &mut Context) -> Duration {
        cx.rng().exponential(Duration::from_millis(50))
    }

    fn planned(&mut self, out: &mut impl BirthsOutbox, cx: &mut Context) -> Duration {
        out.birth(New(GuestParameters { stay: cx.rng().exponential(Duration::from_millis(500)) }));
        cx.rng().exponential(Duration::from_millis(50))
    }
}

coupled! {
    struct InfiniteServers {
        components { births: Births, guests: Pool<Guest> }
        couplings { births.birth -> guests.create; }
    }
}

/// The population of M/M/∞ is Poisson, here with mean 10.
#[test]
fn births_and_deaths_match_the_infinite_server_queue() {
    const SAMPLES: u64 = 1500;
    let mut sim = Simulation::new(made::<InfiniteServers>(())).unwrap();
    let (mut sizes, mut at_most_8) = (Tally::new(), 0.0);
    // Six mean stays apart, the samples are all but independent.
    for sample in 1..=SAMPLES {
        sim.run_until(at(3 * sample)).unwrap();
        sizes.add(sim.model().guests.len());
        at_most_8 += f64::from(sim.model().guests.len() <= 8) / SAMPLES as f64;
    }
    // Each bound is about four standard errors.
    assert!((sizes.mean() - 10.0).abs() < 0.33, "{sizes:?}");
    assert!((sizes.variance() - 10.0).abs() < 1.5, "{sizes:?}");
    assert!((at_most_8 - 0.3328_f64).abs() < 0.05, "{at_most_8}");
    let summary = sim.inner_summary(&|path| path == "guests").unwrap();
    let value = |name| summary.get(name).unwrap().as_f64().unwrap();
    assert!((value("guests.population.mean") - 10.0).abs() < 0.2, "{summary}");
    assert!((value("guests.lifetime.mean") - 0.5).abs() < 0.007, "{summary}");
}

/// Saves after every step, and carries on from what was saved.
fn hops<M: Model<Base = Nanos>>(mut sim: Simulation<M>, make: fn() -> M) -> Simulation<M> {
    while sim.step().unwrap().is_some() {
        sim = Simulation::restore(make(), &sim.save().unwrap()).unwrap();
    }
    sim
}

#[test]
fn a_run_that_is_restored_after_every_step_is_the_same_run() {
    fn check<M: Model<Base = Nanos> + Default>() {
        let inputs = [
            (1, BOOK, "{ stay: 2s }"),
            (1, BOOK, "{}"),
            (1, BOOK, "{}"),
            (2, MEET, "TwoWay(1, 2)"),
            (3, POKE, "All(3)"),
            (4, POKE, "Linked(1, 0)"),
            (5, POKE, "One(2, 1)"),
            (6, BOOK, "{ stay: 1s }"),
        ];
        let mut straight = run::<M>(&inputs, 0).0;
        while straight.step().unwrap().is_some() {}
        let restored = hops(run::<M>(&inputs, 0).0, M::default);
        assert_eq!(restored.summary().unwrap(), straight.summary().unwrap());
        assert_eq!(restored.events(), straight.events());
    }
    check::<Hotel>();
    check::<Together>();
    check::<Dense>();

    let mut straight = suites();
    while straight.step().unwrap().is_some() {}
    assert_eq!(hops(suites(), Pool::default).summary().unwrap(), straight.summary().unwrap());
}

#[test]
fn reseeding_changes_the_draws_of_members_yet_to_come() {
    let draw = |seed: Option<u64>| {
        let (mut sim, _) = run::<Hotel>(&[(0, BOOK, "{}"), (2, BOOK, "{}")], 1);
        seed.into_iter().for_each(|seed| sim.reseed(seed, 0).unwrap());
        sim.run_until(at(3)).unwrap();
        [0, 1].map(|id| sim.model().guests.get(Id(id)).unwrap().draw)
    };
    let (plain, reseeded) = (draw(None), draw(Some(7)));
    assert!(plain[0] == reseeded[0] && plain[1] != reseeded[1]);
}
