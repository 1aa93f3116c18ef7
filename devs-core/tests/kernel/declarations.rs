//! The Rust that a model may be written in: generics, raw names, odd scopes and time bases.

use std::fmt;

use devs_core::{
    PortValue,
    prelude::*,
    time::{DurationIn, Picos, TimeBase, TimeIn},
};

use crate::support::*;

/// Sends its items together once it has `N`.
#[derive(Model)]
#[input(item: T)]
#[output(group: [T; N])]
struct Grouper<T, const N: usize>
where
    T: Message + Copy,
{
    items: Vec<T>,
}

#[atomic]
impl<T, const N: usize> Grouper<T, N>
where
    T: Message + Copy,
{
    fn time_advance(&self) -> Duration {
        if self.items.len() >= N { Duration::ZERO } else { Duration::INFINITY }
    }

    fn output(&self, out: &mut impl GrouperOutbox<T, N>) {
        out.group(std::array::from_fn(|index| self.items[index]));
    }

    fn internal(&mut self) {
        self.items.drain(..N);
    }

    #[on(item)]
    fn add(&mut self, item: T) {
        self.items.push(item);
    }
}

coupled! {
    struct Squares<T, const N: usize>
    where
        T: Message + Copy,
    {
        inputs { item: T }
        outputs { square: [[T; N]; N] }
        components { rows: Grouper<T, N>, squares: Grouper<[T; N], N> }
        couplings {
            self.item -> rows.item;
            rows.group -> squares.item;
            squares.group -> self.square;
        }
    }
}

#[test]
fn generics_const_generics_and_where_clauses() {
    let (rows, squares) = (Grouper { items: Vec::new() }, Grouper { items: Vec::new() });
    let mut sim = Simulation::new(Squares::<char, 2> { rows, squares }).unwrap();
    for (second, letter) in (0..).zip('a'..='e') {
        sim.schedule(at(second), SquaresInput::Item(letter)).unwrap();
    }
    let mut seen = Vec::new();
    let keep = |time, SquaresOutput::Square(square)| seen.push((time, square));
    sim.run_until_with(at(9), keep).unwrap();
    assert_eq!(seen, [(at(3), [['a', 'b'], ['c', 'd']])]);
}

#[derive(Model)]
#[input(r#in: u32, by_pass[2]: u32)]
struct Keyword {
    r#type: u32,
}

#[atomic]
impl Keyword {
    fn external(&mut self, inbox: &KeywordInbox, cx: &mut Context) {
        self.r#type += inbox.r#in.iter().sum::<u32>();
        if !inbox.by_pass.is_empty() {
            cx.fail("bypassed");
        }
    }
}

coupled! {
    struct Keywords {
        inputs { r#in: u32, r#else: u32 }
        components { #[permit(unfed)] r#loop: Keyword }
        couplings { self.r#in -> r#loop.r#in; self.r#else -> r#loop.by_pass[1]; }
    }
}

#[test]
fn raw_names_lose_their_prefix_in_variants_and_paths() {
    let mut sim = Simulation::new(Keywords { r#loop: Keyword { r#type: 1 } }).unwrap();
    sim.schedule(at(1), KeywordsInput::In(2)).unwrap();
    sim.schedule(at(2), KeywordsInput::Else(0)).unwrap();
    sim.step().unwrap();
    assert_eq!(sim.model().r#loop.r#type, 3);
    assert_eq!(sim.step().unwrap_err().path(), "loop");
}

#[test]
fn a_port_value_is_numbered_shown_and_parsed() {
    let value = KeywordInput::parse(1, Some(0), "42").unwrap();
    assert!(matches!(value, KeywordInput::ByPass(0, 42)));
    assert_eq!((value.port(), value.lane()), (1, Some(0)));
    assert_eq!((KeywordInput::In(0).port(), KeywordInput::In(0).lane()), (0, None));
    assert_eq!(fmt::from_fn(|f| value.show(f)).to_string(), "42");
    for (port, lane, text) in [(0, None, "x"), (2, None, "1"), (1, None, "1")] {
        assert!(KeywordInput::parse(port, lane, text).is_err(), "{port} {lane:?} {text}");
    }
}

/// Components and parameters named as generated code might name its own variables.
#[test]
fn the_modellers_names_do_not_collide_with_generated_ones() {
    coupled! {
        struct Names {
            parameters { index: usize, value: u32, state: usize, slot: usize }
            components { sink: Actor, cx: Actor, out: Vec<Actor>, message: Actor, kernel: Actor }
            couplings {
                sink.out -> out[index + state + slot].a via |message| message + value;
                out[port].out -> cx.a if port == index;
                cx.out -> message.a;
                message.out -> kernel.a;
            }
        }
    }
    let (sink, [cx, message, kernel]) =
        (actor("sink").sends(1, &[1]), ["cx", "message", "kernel"].map(actor));
    let model =
        Names { index: 1, value: 10, state: 1, slot: 0, sink, cx, out: actors(3), message, kernel };
    assert_eq!(notes_of(model), ["1s sink", "1s x2.a=11"]);
}

#[test]
fn a_model_with_nothing_in_it_is_idle() {
    coupled! {
        struct Nothing {}
    }
    let mut sim = Simulation::new(Nothing {}).unwrap();
    assert_eq!(sim.step().unwrap(), None);
}

/// A model may borrow, so that many share one table.
#[derive(Model)]
#[input(key: usize)]
struct Lookup<'a> {
    table: &'a [u32],
    total: u32,
}

#[atomic]
impl<'a> Lookup<'a> {
    #[on(key)]
    fn add(&mut self, key: usize) {
        self.total += self.table[key];
    }
}

#[test]
fn a_model_may_borrow() {
    let table = vec![5, 7];
    let mut sim = Simulation::new(Lookup { table: &table, total: 0 }).unwrap();
    sim.schedule(at(0), LookupInput::Key(1)).unwrap();
    sim.step().unwrap();
    assert_eq!(sim.model().total, 7);
}

#[derive(Model)]
#[time_base(B)]
#[output(flash: TimeIn<B>)]
struct Strobe<B: TimeBase> {
    period: DurationIn<B>,
}

#[atomic]
impl<B: TimeBase> Strobe<B> {
    fn time_advance(&self) -> DurationIn<B> {
        self.period
    }

    fn output(&self, out: &mut impl StrobeOutbox<B>, cx: &Context<B>) {
        out.flash(cx.now());
    }

    fn internal(&mut self) {}
}

#[test]
fn a_wide_time_base_keeps_ticks_apart() {
    coupled! {
        #[time_base(Picos)]
        struct Lab {
            outputs { flash: TimeIn<Picos> }
            components { strobes: [Strobe<Picos>; 2] }
            couplings { strobes[*].flash -> self.flash; }
        }
    }
    // Far beyond 64 bits, and one tick apart.
    let long = 1_u128 << 100;
    let strobes = [long + 1, long].map(|ticks| Strobe { period: DurationIn::from_ticks(ticks) });
    let (mut sim, mut flashes) = (Simulation::new(Lab { strobes }).unwrap(), Vec::new());
    let end = TimeIn::from_ticks(2 * long + 2);
    sim.run_until_with(end, |_, LabOutput::Flash(time)| flashes.push(time.ticks())).unwrap();
    assert_eq!(flashes, [long, long + 1, 2 * long]);
    assert_eq!(sim.description().tick, "1ps");
}
