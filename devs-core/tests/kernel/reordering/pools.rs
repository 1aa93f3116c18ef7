//! Ties among the members of a pool, and within them.

use devs_core::{
    pool::{Id, Link, Pool, Sent, To},
    prelude::*,
    statistics::Value,
    ties::{Order, Reorder, Verdict},
};

use super::{Digits, all_orders, check};
use crate::support::*;

/// Sends its digit after so many seconds, and leaves.
#[derive(Model)]
#[output(digit: u32)]
struct Caller {
    #[parameter]
    digit: u32,
    #[parameter(default = 1)]
    after: u64,
}

#[atomic(handlers)]
impl Caller {
    fn initialize(&mut self) -> Duration {
        secs(self.after)
    }

    fn planned(&mut self, out: &mut impl CallerOutbox, cx: &mut Context) -> Duration {
        out.digit(self.digit);
        cx.leave();
        Duration::INFINITY
    }
}

fn callers(digits: &[u32]) -> Pool<Caller> {
    digits.iter().map(|&digit| CallerParameters { digit, after: 1 }).collect()
}

/// Every number that some order gives.
fn numbers<M: Model<Base = Nanos>>(model: impl Fn() -> M) -> Vec<String> {
    all_orders(|order: Order| {
        let model = model();
        let reorder = Reorder::new(&model, order);
        let mut sim = Simulation::builder(model).observer(reorder).build().unwrap();
        sim.run_until(at(9)).unwrap();
        sim.summary().unwrap().get("number").unwrap().to_string()
    })
}

macro_rules! switchboard {
    ($(#[$formalism:ident])? $name:ident $($select:tt)*) => {
        coupled! {
            $(#[$formalism])?
            struct $name {
                components { callers: Pool<Caller>, digits: Digits }
                couplings { callers.digit -> digits.digit via Sent::message; }
                statistics { number: u32 = digits.number }
                $($select)*
            }
        }

        impl $name {
            fn new() -> Self {
                Self { callers: callers(&[2, 4, 6]), digits: Digits::default() }
            }
        }
    };
}

switchboard!(Open);
switchboard!(ByAge select { [callers]; });
switchboard!(
    #[parallel]
    Together
);

#[test]
fn members_take_every_order_unless_a_rule_names_their_pool() {
    for numbers in [numbers(Open::new), numbers(Together::new)] {
        assert_eq!(numbers, ["246", "264", "426", "462", "624", "642"]);
    }
    assert_eq!(numbers(ByAge::new), ["246"]);
    assert_eq!(check(9, ByAge::new).verdict, Verdict::NoTie);
}

#[test]
fn a_tie_of_members_is_named_with_its_rule() {
    let report = check(9, Open::new);
    assert_eq!((report.ties, &report.statistics[0].other), (2, &Value::Integer(642)));
    assert_mentions(&report, &["between `callers[1]` and `callers[2]`", "select { [callers]; }"]);
    let tie = check(9, Together::new).first.unwrap();
    assert_eq!(tie.components, ["callers[0]", "callers[1]", "callers[2]"]);
}

#[test]
fn members_are_found_after_the_gaps_have_been_closed() {
    // Of 200 that send zeros, all but the last are gone when the two others tie.
    let caller = |at| match at {
        70 | 150 => CallerParameters { digit: at / 70, after: 5 },
        _ => CallerParameters { digit: 0, after: if at == 199 { 99 } else { 1 } },
    };
    let crowd = || Open { callers: (0..200).map(caller).collect(), ..Open::new() };
    assert_eq!(check(9, crowd).first.unwrap().components, ["callers[70]", "callers[150]"]);
}

/// Sends its digit after a second.
#[derive(Model)]
#[output(digit: u32)]
struct Speaker {
    #[parameter]
    digit: u32,
}

#[atomic(handlers)]
impl Speaker {
    fn initialize(&mut self) -> Duration {
        secs(1)
    }

    fn planned(&mut self, out: &mut impl SpeakerOutbox) -> Duration {
        out.digit(self.digit);
        Duration::INFINITY
    }
}

macro_rules! rooms {
    ($(#[$formalism:ident])? $room:ident $house:ident $($select:tt)*) => {
        coupled! {
            $(#[$formalism])?
            struct $room {
                components { x: Speaker { digit: 2 }, y: Speaker { digit: 4 }, digits: Digits }
                couplings { x.digit -> digits.digit; y.digit -> digits.digit; }
                statistics { number: u32 = digits.number }
                $($select)*
            }
        }

        coupled! {
            $(#[$formalism])?
            struct $house {
                components { rooms: Pool<$room> = Pool::from_iter([()]) }
                statistics { number: u32 = rooms.members.total("number") as u32 }
            }
        }
    };
}

rooms!(Room House);
rooms!(RuledRoom RuledHouse select { [y, x]; });
rooms!(#[parallel] ParallelRoom ParallelHouse);

fn built<M: Construct<Parameters = ()>>() -> M {
    M::construct((), &mut construction_stream(0, 0))
}

#[test]
fn ties_within_a_member_are_tried_under_its_own_rules() {
    assert_eq!(numbers(built::<RuledHouse>), ["42"]);
    let tie = check(9, built::<House>).first.unwrap();
    assert_eq!(tie.components, ["rooms[0].x", "rooms[0].y"]);
    assert_eq!(tie.pin.unwrap().model, "Room");
    assert_eq!(check(9, built::<ParallelHouse>).first.unwrap().ports, ["rooms[0].digits.digit"]);
}

coupled! {
    /// One makes a link in the round in which the other cuts it.
    #[parallel]
    struct Exchange {
        components {
            x: Speaker { digit: 2 },
            y: Speaker { digit: 4 },
            lines: Pool<Digits> = Pool::from_iter([(), ()]),
        }
        couplings {
            x.digit -> lines.digit via To::All;
            x.digit -> lines.link via |_| Link::OneWay(Id(0), Id(1));
            y.digit -> lines.unlink via |_| Link::OneWay(Id(0), Id(1));
        }
        statistics { number: usize = self.lines.links(Id(0)).count() }
    }
}

#[test]
fn the_requests_in_a_pools_own_bag_are_reordered() {
    assert_eq!(numbers(built::<Exchange>), ["0", "1"]);
    assert_eq!(check(9, built::<Exchange>).first.unwrap().ports, ["lines.link", "lines.unlink"]);
}
