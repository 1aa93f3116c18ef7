//! Other legal orders of ties, and the check that compares them.

mod pools;

use std::{cell::Cell, collections::BTreeSet};

use devs_core::{
    Error,
    message::Opaque,
    prelude::*,
    statistics::{Summary, Value},
    ties::{self, Order, Reorder, Report, Verdict},
};

use crate::support::*;

/// The notes of a run in `order`, without their times.
fn notes_in<M: Model<Base = Nanos>>(model: M, order: Order) -> String {
    let reorder = Reorder::new(&model, order);
    let mut sim = Simulation::builder(model).observer(reorder).build().unwrap();
    sim.run_until(Time::INFINITY).unwrap();
    Vec::from_iter(notes().iter().map(|note| note.split_once(' ').unwrap().1)).join(" ")
}

fn all_orders(run: impl Fn(Order) -> String) -> Vec<String> {
    BTreeSet::from_iter((0..300).map(Order::new).map(run)).into_iter().collect()
}

fn check<M: Model<Base = Nanos>>(end: u64, model: impl Fn() -> M) -> Report {
    let report = ties::check(20, |trial| {
        let model = model();
        let observer = trial.observer(&model);
        let mut sim = Simulation::builder(model).observer(observer).build()?;
        sim.run_until(at(end))?;
        sim.summary()
    });
    report.unwrap()
}

fn due(name: &str) -> Actor {
    actor(name).fires(1)
}

coupled! {
    #[permit(unconnected)]
    struct Ruled {
        components { a: Actor, b: Actor, c: Actor }
        select { [b, a]; [c, b]; }
    }
}

coupled! {
    #[permit(unconnected)]
    struct Nested {
        components { inner: Ruled, xs: Vec<Actor> }
        select { [xs[1], inner]; }
    }
}

#[test]
fn classic_orders_are_exactly_those_that_the_rules_leave_open() {
    let ruled = |c| Ruled { a: due("a"), b: due("b"), c };
    // The first rule has `b` go first, although the second also applies. None decides `a` and `c`.
    assert_eq!(all_orders(|order| notes_in(ruled(due("c")), order)), ["b a c", "b c a"]);

    // `x1` wins while `inner` is due. Selection starts afresh, so `x0` may come between `b` and `a`.
    let nested = || Nested { inner: ruled(actor("c")), xs: vec![due("x0"), due("x1")] };
    assert_eq!(
        all_orders(|order| notes_in(nested(), order)),
        ["x1 b a x0", "x1 b x0 a", "x1 x0 b a"]
    );
    assert_eq!(notes_in(nested(), Order::DECLARED), "x1 b a x0");
}

#[test]
fn a_crowd_fires_once_each_in_any_order() {
    let crowd = || Nested {
        inner: Ruled { a: actor("a"), b: actor("b"), c: actor("c") },
        xs: Vec::from_iter((0..3000).map(|index| due(&format!("{index:04}")))),
    };
    let names = Vec::from_iter((0..3000).map(|index| format!("{index:04}")));
    assert!(notes_in(crowd(), Order::new(1)).split(' ').eq(names.iter().rev()));
    let shuffled = notes_in(crowd(), Order::new(2));
    let mut shuffled = Vec::from_iter(shuffled.split(' '));
    assert!(!shuffled.is_sorted() && !shuffled.iter().rev().is_sorted());
    shuffled.sort_unstable();
    assert_eq!(shuffled, names);
}

/// Keeps the digits that it gets, in order, and fails on 13.
#[derive(Model, Default)]
#[input(digit: u32, #[optional] other: u32)]
struct Digits {
    #[statistic]
    number: u32,
}

#[atomic]
impl Digits {
    fn external(&mut self, inbox: &DigitsInbox, cx: &mut Context) {
        self.number = inbox.digit.iter().fold(self.number, |number, digit| 10 * number + digit);
        if self.number == 13 {
            cx.fail("unlucky");
        }
    }
}

coupled! {
    #[parallel]
    struct Bagged {
        inputs { first: u32 }
        components { x: Actor, y: Actor, z: Actor }
        couplings { self.first -> z.a; x.out -> z.a; y.out -> z.a; y.out -> z.b; }
    }
}

#[test]
fn a_bag_keeps_inputs_first_and_each_senders_messages_as_sent() {
    let run = |order| {
        let (x, y) = (actor("x").sends(1, &[1, 2]), actor("y").sends(1, &[3]));
        let model = Bagged { x, y, z: actor("z") };
        let reorder = Reorder::new(&model, order);
        let mut sim = Simulation::builder(model).observer(reorder).build().unwrap();
        sim.schedule(at(1), BaggedInput::First(8)).unwrap();
        sim.schedule(at(1), BaggedInput::First(9)).unwrap();
        sim.run_until(Time::INFINITY).unwrap();
        Vec::from_iter(notes().iter().filter_map(|note| note.strip_prefix("1s z."))).join(" ")
    };
    let expected = [
        "a=8 a=9 a=1 a=2 a=3 b=3",
        "a=8 a=9 a=1 a=2 b=3 a=3",
        "a=8 a=9 a=3 b=3 a=1 a=2",
        "a=8 a=9 b=3 a=3 a=1 a=2",
    ];
    assert_eq!(all_orders(run), expected);
}

macro_rules! panel {
    ($(#[$formalism:ident])? $name:ident $($select:tt)*) => {
        coupled! {
            $(#[$formalism])?
            struct $name {
                components { idle: Actor, x: Actor, r#in: Actor, digits: Digits }
                couplings { idle.out -> digits.other; x.out -> digits.digit; r#in.out -> digits.digit; }
                statistics { number: u32 = digits.number }
                $($select)*
            }
        }

        impl $name {
            /// `idle` is due with the others each second, and never matters. They send at `second`.
            fn new(second: u64, [x, y]: [u32; 2]) -> Self {
                let busy = || (1..second).fold(actor(""), Actor::fires);
                let (x, r#in) = (busy().sends(second, &[x]), busy().sends(second, &[y]));
                Self { idle: busy().sends(second, &[0]), x, r#in, digits: Digits::default() }
            }
        }
    };
}

panel!(Panel);
panel!(Pinned select { [x, r#in]; });
panel!(
    #[parallel]
    Together
);
panel!(
    #[super_dense]
    Dense
);

#[test]
fn the_first_tie_that_matters_is_narrowed_to_two_components_and_their_rule() {
    let report = check(100, || Panel::new(37, [1, 2]));
    assert_eq!((report.verdict, report.ties), (Verdict::Mattered, 2 * 37));
    let moved = &report.statistics[0];
    assert_eq!((&moved.declared, &moved.other), (&Value::Integer(12), &Value::Integer(21)));
    assert_eq!(moved.change(), Some(9.0));

    let tie = report.first.unwrap();
    assert_eq!(
        (tie.time.to_string(), tie.components),
        ("37s".into(), vec!["x".into(), "in".into()])
    );
    let pin = tie.pin.unwrap();
    assert_eq!((&*pin.model, &*pin.rule), ("Panel", "[x, r#in]"));
    assert_eq!(pin.opposite.unwrap(), "[r#in, x]");
    assert_eq!(check(100, || Pinned::new(37, [1, 2])).verdict, Verdict::NoneMattered);

    let model = Panel::new(37, [1, 2]);
    let reorder = Reorder::new(&model, tie.order.to_string().parse().unwrap());
    let mut sim = Simulation::builder(model).observer(reorder).build().unwrap();
    sim.run_until(at(100)).unwrap();
    assert_eq!(sim.model().digits.number, 21);
}

#[test]
fn an_inbox_is_reordered_within_each_port() {
    for report in [check(9, || Together::new(5, [1, 2])), check(9, || Dense::new(5, [1, 2]))] {
        assert_eq!((report.ties, &report.statistics[0].other), (1, &Value::Integer(21)));
        let tie = report.first.unwrap();
        assert_eq!((tie.time.to_string(), tie.pin), ("5s".into(), None));
        assert_eq!([tie.components, tie.ports].concat(), ["x", "in", "digits.digit"]);
    }
    // What is left are two messages on different ports, whose order an inbox does not show.
    let apart = || Together { x: actor("x"), ..Together::new(5, [1, 2]) };
    assert_eq!(check(9, apart).verdict, Verdict::NoTie);
}

#[test]
fn no_tie_is_told_from_none_that_matters_and_from_a_failure() {
    assert_eq!(check(1, || Panel::new(3, [1, 2])).verdict, Verdict::NoTie);
    assert_eq!(check(9, || Panel::new(3, [2, 2])).verdict, Verdict::NoneMattered);
    let silent = || Ruled { a: due("a"), b: actor("b"), c: due("c") };
    assert_eq!(check(9, silent).verdict, Verdict::NothingToCompare);

    let report = check(9, || Panel::new(3, [3, 1]));
    assert_eq!(report.verdict, Verdict::Mattered);
    assert_eq!(report.failures[0].message, "at 3s, in `digits`: unlucky");
    assert_eq!(report.first.unwrap().components, ["x", "in"]);
}

#[test]
fn a_model_that_does_not_repeat_itself_is_not_blamed_on_ties() {
    let runs = Cell::new(20);
    let report = check(9, || Panel::new(3, [runs.replace(runs.get() + 1); 2]));
    assert_eq!(report.verdict, Verdict::Unrepeatable);
}

#[test]
fn an_error_in_declaration_order_is_no_finding() {
    let checked = ties::check(5, |trial| -> Result<Summary, Error> {
        let model = Panel::new(3, [1, 3]);
        let observer = trial.observer(&model);
        let mut sim = Simulation::builder(model).observer(observer).build()?;
        sim.run_until(at(9))?;
        sim.summary()
    });
    assert_eq!(checked.unwrap_err().message(), "unlucky");
}

/// Sends a random number each second.
#[derive(Model, Clone, Default)]
#[output(drawn: f64)]
struct Die {
    next: f64,
}

#[atomic]
impl Die {
    fn time_advance(&self) -> Duration {
        secs(1)
    }

    fn output(&self, out: &mut impl DieOutbox) {
        out.drawn(self.next);
    }

    fn internal(&mut self, cx: &mut Context) {
        self.next = cx.rng().uniform();
    }
}

#[derive(Model, Default)]
#[input(term: f64)]
struct Adder {
    #[statistic]
    sum: f64,
}

#[atomic]
impl Adder {
    #[on(term)]
    fn add(&mut self, term: f64) {
        self.sum += term;
    }
}

coupled! {
    #[derive(Default)]
    struct Dice {
        outputs { drawn: f64 }
        components { dice: [Die; 9], adder: Adder }
        couplings { dice[*].drawn -> adder.term; dice[*].drawn -> self.drawn; }
        statistics { sum: f64 = adder.sum }
    }
}

#[test]
fn draws_rounding_and_the_order_of_simultaneous_outputs_are_no_difference() {
    let report = check(30, Dice::default);
    assert_eq!((report.verdict, report.outputs_compared), (Verdict::NoneMattered, 9 * 29));
    assert_eq!(report.rounded, ["sum"]);
}

coupled! {
    /// A tie that decides no more than a cent or a hundredth of a second.
    struct Invoices {
        outputs { price: f64, due: Time, single: f32, sealed: Opaque<u32> }
        components { clock: Metronome, worker: Latest }
        couplings {
            clock.tick -> worker.job;
            worker.seen -> self.price via |job| f64::from(2_500_001 + job) / 100.0;
            worker.seen -> self.due via |job| Time::from_millis(86_400_010 + 10 * u64::from(job));
            worker.seen -> self.single via |job| f32::from_bits(0.6_f32.to_bits() + job);
            worker.seen -> self.sealed via Opaque;
        }
    }
}

/// After two seconds, tells how many jobs it has had.
#[derive(Model, Default)]
#[input(job: u32)]
#[output(seen: u32)]
struct Latest {
    jobs: u32,
}

#[atomic(handlers)]
impl Latest {
    fn initialize(&mut self) -> Duration {
        Duration::from_secs(2)
    }

    #[on(job)]
    fn note(&mut self, _: u32, cx: &mut Context) -> Duration {
        self.jobs += 1;
        cx.remaining()
    }

    fn planned(&mut self, out: &mut impl LatestOutbox) -> Duration {
        out.seen(self.jobs);
        Duration::INFINITY
    }
}

#[test]
fn a_cent_is_no_rounding_and_what_has_no_text_is_not_vouched_for() {
    let report = check(3, || Invoices { clock: metronome(2), worker: Latest::default() });
    assert!(report.outputs.iter().map(|moved| &moved.port).eq(["price", "due"]), "{report}");
    assert_eq!(report.rounded, ["single"]);
    assert_eq!(report.opaque, ["sealed"]);
}

coupled! {
    /// The worked tie of `docs/semantics.md`, with a `Stage` for its worker.
    struct Workshop {
        outputs { done: u32 }
        components { clock: Metronome, worker: Stage }
        couplings { clock.tick -> worker.job; worker.done -> self.done; }
    }
}

coupled! {
    #[permit(unconnected)]
    struct Site {
        outputs { done: u32 }
        components { shops: Vec<Workshop> }
        couplings { shops[*].done -> self.done; }
    }
}

#[test]
fn outputs_that_move_are_found_below_the_top() {
    let shop = |period| Workshop { clock: metronome(period), worker: stage(2) };
    let report = check(7, || Site { shops: vec![shop(4), shop(2)] });
    let moved = &report.outputs[0];
    assert_eq!((&*moved.port, moved.declared_count, moved.other_count), ("done", 1, 3));
    assert_eq!((moved.time.to_string(), &moved.other[..]), ("4s".into(), &["1".to_owned()][..]));
    let tie = report.first.unwrap();
    assert_eq!(tie.components, ["shops[1].clock", "shops[1].worker"]);
    let pin = tie.pin.unwrap();
    assert_eq!((&*pin.model, &*pin.rule), ("Workshop", "[clock, worker]"));
}

#[test]
fn an_order_reads_back_from_its_text() {
    for text in ["0", "7", "1:17", "3:17:2"] {
        assert_eq!(text.parse::<Order>().unwrap().to_string(), text);
    }
    for text in ["", "a", "1:", "-1", "1:2:3:4"] {
        assert!(text.parse::<Order>().is_err(), "{text}");
    }
}
