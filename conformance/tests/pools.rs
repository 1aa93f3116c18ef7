//! Pools of atomic and of coupled members, against the textbook interpreter under each formalism.
//!
//! This is a program of its own, since `generated` takes minutes to compile.

use std::{cell::RefCell, collections::BTreeMap};

use conformance::{
    interpreter::{
        dense::{Call, Script},
        pools::{Address, Name, Order, Record, Rules, World},
    },
    machine::Message,
};
use devs_core::{
    observe::Observer,
    pool::{Id, Link, New, Pool, Sent, To},
    prelude::*,
};

thread_local! {
    /// The scripts stay here, so that those of members outlive them and a restored run finds them.
    static STAGE: RefCell<Option<(World, BTreeMap<Name, Script>)>> = RefCell::default();
}

fn stage<R>(code: impl FnOnce(World, &mut BTreeMap<Name, Script>) -> R) -> R {
    STAGE.with_borrow_mut(|stage| {
        let (world, scripts) = stage.as_mut().unwrap();
        code(*world, scripts)
    })
}

/// Which script an atomic model follows. It has a seed if it is in a member.
#[derive(Message, Clone, Copy, Default)]
struct Role {
    seed: Option<u64>,
    position: usize,
    id: Option<u64>,
}

fn role(seed: Option<u64>, position: usize) -> Role {
    Role { seed, position, id: None }
}

impl Role {
    fn begin(&mut self, cx: &Context) {
        self.id = self.seed.map(|_| cx.id().0);
        stage(|world, scripts| {
            let script = || world.script(self.seed, self.position);
            scripts.entry((self.id, self.position)).or_insert_with(script);
        });
    }

    fn script<R>(self, code: impl FnOnce(&mut Script) -> R) -> R {
        stage(|_, scripts| code(scripts.get_mut(&(self.id, self.position)).unwrap()))
    }

    fn advance(self) -> DenseDuration {
        let span = |(ticks, counter)| DenseDuration::new(Duration::from_ticks(ticks), counter);
        self.script(|script| script.advance.map_or(DenseDuration::INFINITY, span))
    }

    /// Takes a transition, and returns whether the model has left.
    fn call(self, imminent: bool, bag: Vec<Message>, cx: &mut Context) -> bool {
        let (instant, elapsed) = (cx.instant(), cx.dense_elapsed());
        let instant = (instant.real().ticks(), instant.counter());
        let elapsed = (elapsed.real().ticks(), elapsed.counter());
        let calls = self.script(|script| {
            script.call(Call { instant, imminent, elapsed, bag });
            script.calls.len()
        });
        let world = stage(|world, _| world);
        let leaves = self.seed.is_some_and(|seed| world.leaves(seed, self.position, calls));
        if leaves {
            cx.leave();
        }
        leaves
    }
}

fn bag(a: &[u64], b: &[u64]) -> Vec<Message> {
    a.iter().map(|&value| (0, value)).chain(b.iter().map(|&value| (1, value))).collect()
}

macro_rules! send {
    ($role:expr, $out:ident) => {
        for (port, value) in $role.script(|script| script.messages.clone()) {
            if port == 0 { $out.x(value) } else { $out.y(value) }
        }
    };
}

#[derive(Model)]
#[input(a: u64, b: u64)]
#[output(x: u64, y: u64)]
struct Updater {
    #[parameter]
    role: Role,
    next: DenseTime,
}

#[atomic(update)]
impl Updater {
    fn initialize(&mut self, out: &mut impl UpdaterOutbox, cx: &mut Context) -> DenseTime {
        self.role.begin(cx);
        send!(self.role, out);
        self.next = cx.instant() + self.role.advance();
        self.next
    }

    fn update(
        &mut self,
        inbox: &UpdaterInbox,
        out: &mut impl UpdaterOutbox,
        cx: &mut Context,
    ) -> DenseTime {
        let has_left = self.role.call(cx.instant() == self.next, bag(&inbox.a, &inbox.b), cx);
        send!(self.role, out);
        let next = cx.instant() + self.role.advance();
        self.next = if has_left { DenseTime::INFINITY } else { next };
        next
    }
}

/// An order as the messages that a pool takes. Each is `None` for any other order.
mod asked {
    use super::{Address, Id, Link, Order, To};

    fn ends(from: u64, to: u64, both: bool) -> Link {
        if both { Link::TwoWay(Id(from), Id(to)) } else { Link::OneWay(Id(from), Id(to)) }
    }

    pub fn create(order: Order) -> Option<u64> {
        if let Order::Create(seed) = order { Some(seed) } else { None }
    }

    pub fn remove(order: Order) -> Option<Id> {
        if let Order::Remove(id) = order { Some(Id(id)) } else { None }
    }

    pub fn link(order: Order) -> Option<Link> {
        if let Order::Link(from, to, both) = order { Some(ends(from, to, both)) } else { None }
    }

    pub fn unlink(order: Order) -> Option<Link> {
        if let Order::Unlink(from, to, both) = order { Some(ends(from, to, both)) } else { None }
    }

    pub fn send(order: Order, wanted: usize) -> Option<To<u64>> {
        let Order::Send(address, (port, value)) = order else { return None };
        (port == wanted).then_some(match address {
            Address::One(id) => To::One(Id(id), value),
            Address::All => To::All(value),
            Address::Linked(id) => To::Linked(Id(id), value),
        })
    }
}

fn outer(value: u64) -> Order {
    Order::of(None, value)
}

fn inner(sent: Sent<u64>) -> Order {
    Order::of(Some(sent.by.0), sent.message)
}

/// A top model around a pool of `$member`, whose parameters `$new` makes from a seed.
macro_rules! top {
    ($(#[$formalism:ident])? $top:ident, $member:ident, $new:ident) => {
        coupled! {
            $(#[$formalism])?
            #[permit(repeated_delivery)]
            pub struct $top {
                components {
                    before: Bagger { role: role(None, 0) },
                    pool: Pool<$member> = stage(|world, _| world).founders().map(|seed| $new(seed).0).collect(),
                    after: Listener { role: role(None, 1) },
                }
                couplings {
                    before.x -> pool.create via |it| asked::create(outer(it)).map($new);
                    before.x -> pool.remove via |it| asked::remove(outer(it));
                    before.x -> pool.link via |it| asked::link(outer(it));
                    before.x -> pool.unlink via |it| asked::unlink(outer(it));
                    before.x -> pool.a via |it| asked::send(outer(it), 0);
                    before.x -> pool.b via |it| asked::send(outer(it), 1);
                    pool.x -> pool.create via |it| asked::create(inner(it)).map($new);
                    pool.x -> pool.remove via |it| asked::remove(inner(it));
                    pool.x -> pool.link via |it| asked::link(inner(it));
                    pool.x -> pool.unlink via |it| asked::unlink(inner(it));
                    pool.x -> pool.a via |it| asked::send(inner(it), 0);
                    pool.x -> pool.b via |it| asked::send(inner(it), 1);
                    after.x -> pool.create via |it| asked::create(outer(it)).map($new);
                    after.x -> pool.remove via |it| asked::remove(outer(it));
                    after.x -> pool.link via |it| asked::link(outer(it));
                    after.x -> pool.unlink via |it| asked::unlink(outer(it));
                    after.x -> pool.a via |it| asked::send(outer(it), 0);
                    after.x -> pool.b via |it| asked::send(outer(it), 1);
                    pool.y -> before.a via Sent::message;
                    pool.y -> after.a via Sent::message;
                    pool.removed -> before.b via |id: Id| id.0;
                    pool.created -> after.b via |id: Id| id.0;
                }
                statistics {
                    lost: u64 = pool.lost.total(),
                    living: Vec<Vec<u64>> = (self.pool.iter())
                        .map(|(id, _)| [id].into_iter().chain(self.pool.links(id)).map(|id| id.0).collect())
                        .collect(),
                }
            }
        }

        impl Top for $top {
            fn results(statistics: Self::Statistics) -> (u64, Vec<Vec<u64>>) {
                (statistics.lost, statistics.living)
            }
        }
    };
}

/// The models and the tests of one formalism. `$span` turns a super-dense span into its time advance.
macro_rules! formalism {
    ($module:ident, $rules:ident, $(#[$formalism:ident])? $middle:ident, $span:ty = $convert:expr, { $($select:tt)* }) => {
        mod $module {
            use super::*;

            #[derive(Model)]
            #[input(a: u64, #[optional] b: u64)]
            #[output(x: u64, y: u64)]
            pub struct Listener {
                #[parameter]
                role: Role,
            }

            #[atomic]
            impl Listener {
                fn init(&mut self, cx: &mut Context) {
                    self.role.begin(cx);
                }

                fn time_advance(&self) -> $span {
                    $convert(self.role.advance())
                }

                fn output(&self, out: &mut impl ListenerOutbox) {
                    send!(self.role, out);
                }

                fn internal(&mut self, cx: &mut Context) {
                    self.role.call(true, Vec::new(), cx);
                }

                #[on(a)]
                fn on_a(&mut self, value: u64, cx: &mut Context) {
                    self.role.call(false, vec![(0, value)], cx);
                }

                #[on(b)]
                fn on_b(&mut self, value: u64, cx: &mut Context) {
                    self.role.call(false, vec![(1, value)], cx);
                }
            }

            #[derive(Model)]
            #[input(a: u64, b: u64)]
            #[output(x: u64, y: u64)]
            pub struct Bagger {
                #[parameter]
                role: Role,
            }

            #[atomic]
            impl Bagger {
                fn init(&mut self, cx: &mut Context) {
                    self.role.begin(cx);
                }

                fn time_advance(&self) -> $span {
                    $convert(self.role.advance())
                }

                fn output(&self, out: &mut impl BaggerOutbox) {
                    send!(self.role, out);
                }

                fn internal(&mut self, cx: &mut Context) {
                    self.role.call(true, Vec::new(), cx);
                }

                fn external(&mut self, inbox: &BaggerInbox, cx: &mut Context) {
                    assert_eq!(cx.elapsed() + cx.remaining(), self.role.advance().real());
                    self.role.call(false, bag(&inbox.a, &inbox.b), cx);
                }

                fn confluent(&mut self, inbox: &BaggerInbox, cx: &mut Context) {
                    self.role.call(true, bag(&inbox.a, &inbox.b), cx);
                }
            }

            coupled! {
                $(#[$formalism])?
                pub struct Household {
                    parameters { seed: u64 = 0 }
                    inputs { a: u64, b: u64 }
                    outputs { x: u64, y: u64 }
                    components {
                        first: Bagger { role: role(Some(seed), 0) },
                        middle: $middle { role: role(Some(seed), 1) },
                        rest: Vec<Listener> = (2..World::size(seed))
                            .map(|position| Listener { role: role(Some(seed), position) })
                            .collect(),
                    }
                    couplings {
                        self.a -> first.a;
                        self.b -> middle.b;
                        first.x -> middle.a;
                        first.y -> self.x;
                        middle.x -> self.x;
                        middle.y -> self.y;
                        self.a -> rest[*].a;
                        rest[*].x -> self.x;
                        rest[*].y -> first.b;
                    }
                    $($select)*
                }
            }

            fn single(seed: u64) -> New<ListenerParameters> {
                New(ListenerParameters { role: role(Some(seed), 0) })
            }

            fn household(seed: u64) -> New<HouseholdParameters> {
                New(HouseholdParameters { seed })
            }

            top!($(#[$formalism])? Singles, Listener, single);
            top!($(#[$formalism])? Households, Household, household);

            #[test]
            fn atomic_members() {
                check::<Singles>(Rules::$rules, false);
            }

            #[test]
            fn coupled_members() {
                check::<Households>(Rules::$rules, true);
            }
        }
    };
}

formalism!(classic, Classic, Listener, Duration = DenseDuration::real, {
    select { [rest, first]; [middle, first]; }
});
formalism!(
    parallel,
    Parallel,
    #[parallel]
    Listener,
    Duration = DenseDuration::real,
    {}
);
formalism!(
    dense,
    SuperDense,
    #[super_dense]
    Updater,
    DenseDuration = DenseDuration::from,
    {}
);

trait Top: Model<Base = Nanos> + Construct<Parameters = ()> {
    /// The lost orders, and each living member's id followed by its links.
    fn results(statistics: Self::Statistics) -> (u64, Vec<Vec<u64>>);
}

struct Watcher;

impl Observer for Watcher {}

/// Runs a world. If it `hops`, it is saved and restored after every few steps.
fn run<M: Top, O: Observer>(world: World, observer: fn() -> O, hops: bool) -> Record {
    STAGE.set(Some((world, BTreeMap::new())));
    let builder = || {
        Simulation::builder(M::construct((), &mut construction_stream(0, 0))).observer(observer())
    };
    let mut sim = builder().build().unwrap();
    while hops && (0..17).all(|_| sim.step().unwrap().is_some()) {
        sim = builder().restore(&sim.save().unwrap()).unwrap();
    }
    sim.run_until(Time::INFINITY).unwrap();
    let (lost, living) = M::results(sim.statistics().unwrap());
    let calls = STAGE.take().unwrap().1.into_iter().map(|(name, script)| (name, script.calls));
    let living = living.into_iter().map(|ids| (ids[0], ids[1..].to_vec())).collect();
    Record { calls: calls.collect(), living, lost }
}

/// Only super-dense time tells a model its counters.
fn without_counters(mut record: Record) -> Record {
    for call in record.calls.values_mut().flatten() {
        (call.instant.1, call.elapsed.1) = (0, 0);
    }
    record
}

fn check<M: Top>(rules: Rules, is_coupled: bool) {
    let effort: u64 = std::env::var("CONFORMANCE_EFFORT").map_or(1, |text| text.parse().unwrap());
    let (mut gone, mut lost) = (0, 0);
    for seed in 0..10 * effort {
        let world = World { rules, is_coupled, seed };
        let expected = world.interpret();
        let expected =
            if rules == Rules::SuperDense { expected } else { without_counters(expected) };
        let runs = [
            ("whole", run::<M, _>(world, || (), false)),
            ("observed", run::<M, _>(world, || Watcher, false)),
            ("restored", run::<M, _>(world, || (), true)),
        ];
        for (way, actual) in runs {
            let differs =
                |(name, calls): &(&Name, &Vec<Call>)| actual.calls.get(name) != Some(calls);
            if let Some((name, calls)) = expected.calls.iter().find(differs) {
                assert_eq!(actual.calls.get(name), Some(calls), "{name:?} in {world:?}, {way}");
            }
            assert_eq!(actual, expected, "{world:?}, {way}");
        }
        let members = expected.calls.keys().filter(|name| name.0.is_some() && name.1 == 0);
        (gone, lost) = (gone + members.count() - expected.living.len(), lost + expected.lost);
    }
    assert!(gone > 50 && lost > 50, "the trials are too tame: {gone} gone, {lost} lost");
}
