//! Where a message goes, and in which order.

use std::cell::Cell;

use devs_core::prelude::*;

use crate::support::*;

/// What was heard, without the senders' own transitions.
fn heard<M: Model<Base = Nanos>>(model: M) -> Vec<String> {
    let notes = notes_of(model).into_iter().filter(|note| note.contains('='));
    notes.map(|note| note.split_once(' ').unwrap().1.to_owned()).collect()
}

coupled! {
    struct Fan {
        components { early: Actor, source: Actor, xs: [Actor; 2], late: Actor }
        couplings {
            #[permit(repeated_delivery)]
            source.out -> late.b;
            #[permit(repeated_delivery)]
            source.out -> late.a;
            source.out -> xs[1].a;
            source.out -> xs[0].b;
            source.out -> early.a;
        }
    }
}

fn fan(values: &[u32]) -> Fan {
    let (source, xs) = (actor("source").sends(1, values), [actor("x0"), actor("x1")]);
    Fan { early: actor("early"), source, xs, late: actor("late") }
}

#[test]
fn receivers_go_in_declaration_order_then_port_order_however_the_couplings_are_listed() {
    assert_eq!(heard(fan(&[7])), ["early.a=7", "x0.b=7", "x1.a=7", "late.a=7", "late.b=7"]);
}

#[test]
fn each_message_reaches_all_its_receivers_before_the_next() {
    assert_eq!(heard(fan(&[1, 2])), [heard(fan(&[1])), heard(fan(&[2]))].concat());
}

coupled! {
    struct Line {
        components { xs: Vec<Actor> }
        couplings {
            xs[i].out -> xs[i + 1].a if i + 1 < xs.len();
            xs[i].out -> xs[i - 1].b if i > 0;
        }
    }
}

#[test]
fn an_element_sends_to_both_sides_within_its_own_array() {
    let xs =
        vec![actor("x0").sends(1, &[1]), actor("x1").sends(2, &[2]), actor("x2").sends(3, &[3])];
    assert_eq!(heard(Line { xs }), ["x1.a=1", "x0.b=2", "x2.a=2", "x1.b=3"]);
}

coupled! {
    struct Listed {
        parameters { targets: Vec<usize> }
        components { source: Actor, xs: Vec<Actor> }
        couplings { source.out -> xs[j].a for j in targets.iter().copied() if j != 1; }
    }
}

#[test]
fn a_for_clause_delivers_in_order_of_index() {
    let source = actor("source").sends(1, &[5]);
    let model = Listed { targets: vec![3, 1, 0], source, xs: actors(4) };
    assert_eq!(heard(model), ["x0.a=5", "x3.a=5"]);
}

thread_local!(static LOOKUPS: Cell<usize> = const { Cell::new(0) });

fn counted(index: usize) -> usize {
    LOOKUPS.set(LOOKUPS.get() + 1);
    index
}

coupled! {
    struct Ring {
        components { xs: Vec<Actor> }
        couplings { xs[i].out -> xs[counted(i + 1) % xs.len()].a; }
    }
}

#[test]
fn sending_to_a_neighbour_never_scans_the_array() {
    let mut xs = actors(1000);
    xs[999] = actor("last").sends(1, &[5]);
    let mut sim = Simulation::new(Ring { xs }).unwrap();
    assert!(LOOKUPS.take() <= 10 * 1000, "`build()` is linear");
    sim.run_until(at(2)).unwrap();
    assert_eq!(notes(), ["1s last", "1s x0.a=5"]);
    assert_eq!(LOOKUPS.take(), 1);
}

/// Sends each job at once to the lane with its number.
#[derive(Model)]
#[input(from[2]: u32)]
#[output(to[self.lanes]: u32)]
pub struct Router {
    lanes: usize,
    held: Option<(usize, u32)>,
}

pub fn router(lanes: usize) -> Router {
    Router { lanes, held: None }
}

#[atomic]
impl Router {
    fn time_advance(&self) -> Duration {
        if self.held.is_some() { Duration::ZERO } else { Duration::INFINITY }
    }

    fn output(&self, out: &mut impl RouterOutbox) {
        if let Some((from, job)) = self.held {
            out.to(job as usize, 100 * from as u32 + job);
        }
    }

    fn internal(&mut self) {
        self.held = None;
    }

    #[on(from)]
    fn hold(&mut self, index: usize, job: u32) {
        self.held = Some((index, job));
    }
}

coupled! {
    pub struct Routed {
        inputs { door[2]: u32 }
        outputs { copy[3]: u32 }
        components { pub router: Router, pub xs: Vec<Actor> }
        couplings {
            self.door[k] -> router.from[1 - k];
            router.to[k] -> xs[k].a;
            router.to[k] -> self.copy[k];
        }
    }
}

#[test]
fn a_port_array_reaches_one_receiver_without_a_broadcast() {
    let mut sim = Simulation::new(Routed { router: router(3), xs: actors(3) }).unwrap();
    sim.schedule(at(1), RoutedInput::Door(0, 2)).unwrap();
    sim.schedule(at(2), RoutedInput::Door(1, 0)).unwrap();
    let mut copies = Vec::new();
    sim.run_until_with(at(3), |_, RoutedOutput::Copy(lane, job)| copies.push((lane, job))).unwrap();
    assert_eq!(notes(), ["1s x2.a=102", "2s x0.a=0"]);
    assert_eq!(copies, [(2, 102), (0, 0)]);
}

#[derive(Model)]
#[input(item: u32)]
struct Basket;

#[atomic]
impl Basket {
    fn external(&mut self, inbox: &BasketInbox) {
        note(format_args!("bag={:?}", inbox.item));
    }
}

coupled! {
    #[parallel]
    struct TwoWays {
        outputs { left: u32, right: u32 }
        components { source: Actor }
        couplings { source.out -> self.left; source.out -> self.right; }
    }
}

coupled! {
    #[parallel]
    struct Market {
        inputs { item: u32 }
        components { first: Actor, basket: Basket, twice: TwoWays, last: Actor }
        couplings {
            last.out -> basket.item;
            twice.left -> basket.item;
            twice.right -> basket.item;
            first.out -> basket.item;
            self.item -> basket.item;
        }
    }
}

#[test]
fn a_bag_holds_the_inputs_then_each_senders_messages_with_duplicates() {
    let sender = |values| actor("sender").sends(1, values);
    let twice = TwoWays { source: sender(&[5, 4]) };
    let market = Market { first: sender(&[7, 6]), basket: Basket, twice, last: sender(&[3]) };
    let mut sim = Simulation::new(market).unwrap();
    for (second, item) in [(2, 1), (1, 9), (1, 8)] {
        sim.schedule(at(second), MarketInput::Item(item)).unwrap();
    }
    sim.run_until(at(3)).unwrap();
    let bags: Vec<_> = notes().into_iter().filter(|note| note.starts_with("bag")).collect();
    assert_eq!(bags, ["bag=[9, 8, 7, 6, 5, 5, 4, 4, 3]", "bag=[1]"]);
}

coupled! {
    struct Stall {
        components { source: Actor, basket: Basket }
        couplings { source.out -> basket.item; }
    }
}

#[test]
fn under_classic_devs_external_gets_bags_of_one() {
    let stall = Stall { source: actor("source").sends(1, &[1, 2]), basket: Basket };
    let bags: Vec<_> = notes_of(stall).into_iter().filter(|note| note.starts_with("bag")).collect();
    assert_eq!(bags, ["bag=[1]", "bag=[2]"]);
}
