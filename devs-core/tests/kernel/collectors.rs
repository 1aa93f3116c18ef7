//! Wherever a collector lives and whenever it is made, it measures from the end of the warm-up.

#![deny(deprecated)]

use std::{
    cell::{Cell, RefCell},
    collections::{BTreeMap, HashMap, LinkedList, VecDeque},
    hash::{BuildHasherDefault, DefaultHasher},
    panic::{RefUnwindSafe, UnwindSafe},
    rc::Rc,
    sync::{Arc, Mutex, RwLock},
};

use devs_core::{
    prelude::*,
    statistics::{Collector, Value},
};

use crate::support::at;

/// Starts `model`, and ends its warm-up at ten seconds.
fn warmed_up<M: Model>(model: M) -> M {
    let mut sim = Simulation::new(model).unwrap();
    sim.run_until(TimeIn::from_secs(10)).unwrap();
    sim.end_warm_up().unwrap();
    sim.into_model()
}

fn used() -> Tally {
    let mut tally = Tally::new();
    tally.add(1);
    tally
}

/// Plain data that the toolkit knows nothing about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Tag;

/// Notes when it was reset. It is a collector on one time base only.
#[derive(Default)]
struct Stamp<B: TimeBase>(Vec<TimeIn<B>>);

impl<B: TimeBase> Collector<B> for Stamp<B> {
    fn start(&mut self, _: TimeIn<B>) {}

    fn reset(&mut self, now: TimeIn<B>) {
        self.0.push(now);
    }
}

#[derive(Collector)]
struct Desk {
    wait: Tally,
    tickets: u32,
}

#[derive(Collector)]
enum Tree {
    Leaf(Tally),
    Fork { left: Box<Self>, rest: Vec<(Tag, Tree)> },
}

#[derive(Collector)]
struct Keyed<K, C>(BTreeMap<K, C>, Tally);

type Labelled = (String, Tally, Duration);

/// Each line gives a field's type, its value, and the way to a tally in it.
macro_rules! every_tally_is_reset {
    ($($field:ident: $type:ty = $value:expr => $tally:expr;)*) => {
        #[derive(Model)]
        struct Store { $($field: $type),* }

        #[atomic]
        impl Store {}

        #[test]
        fn the_warm_up_reaches_a_collector_in_any_container() {
            let Store { $($field),* } = warmed_up(Store { $($field: $value),* });
            $(assert_eq!($tally.count(), 0, stringify!($field));)*
        }
    };
}

every_tally_is_reset! {
    boxed: Box<Desk> = Box::new(Desk { wait: used(), tickets: 0 }) => boxed.wait;
    slice: Box<[(Tag, Tally)]> = [(Tag, used())].into() => slice[0].1;
    deque: VecDeque<Tally> = [used()].into() => deque[0];
    list: LinkedList<[Tally; 1]> = [[used()]].into() => list.front().unwrap()[0];
    pair: (Tally, Tally) = (used(), used()) => pair.1;
    mixed: (Tag, u32, Option<(Tally, Tag)>) = (Tag, 1, Some((used(), Tag))) => mixed.2.unwrap().0;
    alias: Labelled = (String::new(), used(), Duration::ZERO) => alias.1;
    map: BTreeMap<Tag, (Tag, Vec<Tally>)> = [(Tag, (Tag, vec![used()]))].into() => map[&Tag].1[0];
    hashed: HashMap<u8, Tally, BuildHasherDefault<DefaultHasher>> =
        [(0, used())].into_iter().collect() => hashed[&0];
    result: Result<Tag, Tally> = Err(used()) => result.unwrap_err();
    cell: Cell<Tally> = used().into() => cell.get();
    shared: Rc<RefCell<(Tag, Tally)>> = Rc::new((Tag, used()).into()) => shared.borrow().1;
    shared_cell: Rc<Cell<Tally>> = Rc::new(used().into()) => shared_cell.get();
    locked: Arc<Mutex<Vec<Tally>>> = Arc::new(vec![used()].into()) => locked.lock().unwrap()[0];
    read: Arc<RwLock<Tally>> = Arc::new(used().into()) => read.read().unwrap();
    lent: &'static mut [Tally] = vec![used()].leak() => lent[0];
    keyed: Keyed<Tag, Tally> = Keyed([(Tag, used())].into(), used()) => keyed.0[&Tag];
    beside: Keyed<Tag, u32> = Keyed(BTreeMap::new(), used()) => beside.1;
}

#[test]
fn a_derived_collector_reaches_every_variant_and_keeps_plain_data() {
    let leaf = || Tree::Leaf(used());
    let tree = Tree::Fork { left: Box::new(leaf()), rest: vec![(Tag, leaf())] };
    let mut all = (Desk { wait: used(), tickets: 7 }, tree);
    all.reset(at(1));
    let (desk, Tree::Fork { left, rest }) = all else { unreachable!() };
    let (Tree::Leaf(left), Tree::Leaf(right)) = (&*left, &rest[0].1) else { unreachable!() };
    assert_eq!([desk.wait.count(), left.count(), right.count()], [0; 3]);
    assert_eq!(desk.tickets, 7);
}

#[derive(Model)]
enum Door {
    Open(Tag, Tally),
}

#[atomic]
impl Door {}

#[derive(Model)]
#[time_base(B)]
struct Generic<T: Message, C: Collector<B>, B: TimeBase> {
    pairs: Vec<(T, Tally)>,
    given: (Tag, C),
    level: Level<B>,
}

#[atomic]
impl<T: Message, C: Collector<B>, B: TimeBase> Generic<T, C, B> {}

#[test]
fn the_warm_up_reaches_into_enums_and_generic_models() {
    let Door::Open(_, tally) = warmed_up(Door::Open(Tag, used()));
    assert_eq!(tally.count(), 0);

    let level = Level::<Millis>::new(1);
    let model = warmed_up(Generic { pairs: vec![('a', used())], given: (Tag, used()), level });
    assert_eq!([model.pairs[0].1.count(), model.given.1.count()], [0; 2]);
    assert_eq!(model.level.integral(TimeIn::from_secs(12)), 2.0);
}

#[derive(Collector, Default)]
struct Stamps(Stamp<Millis>, Stamp<Nanos>);

#[derive(Model, Default)]
#[time_base(Millis)]
struct Coarse {
    nanos: Stamp<Nanos>,
    mixed: (Stamp<Millis>, Vec<Stamp<Nanos>>, Stamp<Seconds>),
    derived: Stamps,
}

#[atomic]
impl Coarse {}

#[test]
fn a_collector_for_another_time_base_is_reset_once_at_the_same_time() {
    fn seconds<B: TimeBase>(stamp: &Stamp<B>) -> Vec<u64> {
        stamp.0.iter().map(|time| time.as_secs()).collect()
    }
    let mut model = Coarse::default();
    model.mixed.1.push(Stamp::default());
    let Coarse { nanos, mixed: (a, b, c), derived: Stamps(d, e) } = warmed_up(model);
    let resets =
        [seconds(&nanos), seconds(&a), seconds(&b[0]), seconds(&c), seconds(&d), seconds(&e)];
    assert_eq!(resets, [[10]; 6]);
}

struct Books(Tally);

/// None of these fields earns a warning.
#[derive(Model)]
struct Careful {
    by_hand: Books,
    #[permit(unreset)]
    all_time: Books,
    _shared: Rc<RefCell<Tag>>,
    _unusual: (Box<dyn Fn()>, std::marker::PhantomPinned),
    _fixed: Constant<Histogram>,
}

#[atomic]
impl Careful {
    fn warm_up(&mut self) {
        self.by_hand.0 = Tally::new();
    }
}

#[test]
fn a_plain_struct_is_left_to_its_model() {
    let model = warmed_up(Careful {
        by_hand: Books(used()),
        all_time: Books(used()),
        _shared: Rc::default(),
        _unusual: (Box::new(|| ()), std::marker::PhantomPinned),
        _fixed: Constant::default(),
    });
    assert_eq!([model.by_hand.0.count(), model.all_time.0.count()], [0, 1]);
}

#[test]
fn collectors_have_the_auto_traits() {
    fn has_all<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    has_all::<(Count, Tally, Histogram, Level, Level<Quectos>)>();
}

/// Makes one level as it starts, and one for each class when it first sees it.
#[derive(Model, Default)]
#[input(job: u32)]
struct Shop {
    lane: Option<Level>,
    classes: BTreeMap<u32, Level>,
    jobs: Count,
}

#[atomic]
impl Shop {
    fn init(&mut self) {
        self.lane = Some(Level::new(1));
    }

    /// The class 0 stops the run.
    #[on(job)]
    fn job(&mut self, class: u32, cx: &mut Context) {
        self.classes.entry(class).or_default().add(cx.now(), 1);
        self.jobs.increment();
        if class == 0 {
            cx.stop();
        }
    }

    #[statistic]
    fn jobs(&self) -> u64 {
        self.jobs.total()
    }
}

/// A shop that starts at 100 s, and gets jobs at these times.
fn shop(jobs: &[(u64, u32)]) -> Simulation<Shop> {
    let mut sim = Simulation::builder(Shop::default()).start(at(100)).build().unwrap();
    for &(time, class) in jobs {
        sim.schedule(at(time), ShopInput::Job(class)).unwrap();
    }
    sim
}

#[test]
fn a_level_that_is_made_late_measures_from_the_start_or_the_warm_up() {
    let jobs = [(150, 1), (175, 2)];
    let (mut cold, mut warm) = (shop(&jobs), shop(&jobs));
    warm.run_until(at(160)).unwrap();
    warm.end_warm_up().unwrap();
    // The two take turns on one thread, and each keeps its own span.
    for (sim, expected) in [(&mut cold, [1.0, 0.5, 0.25]), (&mut warm, [1.0, 1.0, 0.625])] {
        sim.run_until(at(200)).unwrap();
        let Shop { lane, classes, .. } = sim.model();
        let means: Vec<_> =
            lane.iter().chain(classes.values()).map(|it| it.mean(at(200))).collect();
        assert_eq!(means, expected);
    }
    assert_eq!(Level::new(1).integral(at(200)), 200.0, "outside a run, time counts from zero");
}

#[test]
fn a_run_that_ends_in_its_warm_up_has_missing_statistics() {
    let jobs_until = |jobs: &[(u64, u32)], end: Time| {
        let mut sim = shop(jobs);
        let stop = sim.run_until(at(200)).unwrap();
        sim.end_warm_up().unwrap();
        if stop != Stop::Requested {
            sim.run_until(end).unwrap();
        }
        let jobs = sim.summary().unwrap().get("jobs").unwrap().clone();
        assert_eq!(sim.ended_in_warm_up(), jobs == Value::Missing);
        jobs
    };
    assert_eq!(jobs_until(&[(150, 0)], at(300)), Value::Missing);
    assert_eq!(jobs_until(&[(150, 1)], Time::INFINITY), Value::Missing);
    assert_eq!(jobs_until(&[(150, 1)], at(300)), Value::Integer(0), "a quiet span is measured");
    assert_eq!(jobs_until(&[(200, 0)], at(300)), Value::Integer(1));
}

#[test]
fn a_stop_may_mark_the_end_of_the_warm_up() {
    let mut sim = shop(&[(150, 0), (160, 1)]);
    assert_eq!(sim.run_until(at(300)).unwrap(), Stop::Requested);
    sim.end_warm_up().unwrap();
    sim.run_until(at(300)).unwrap();
    sim.finish().unwrap();
    assert_eq!(sim.summary().unwrap().get("jobs"), Some(&Value::Integer(1)));
}
