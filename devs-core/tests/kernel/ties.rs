//! Who goes first when several models are due.

use devs_core::prelude::*;

use crate::support::*;

fn due(name: &str, seconds: &[u64]) -> Actor {
    seconds.iter().fold(actor(name), |actor, &second| actor.fires(second))
}

coupled! {
    #[permit(unconnected)]
    struct Plain {
        components { z: Actor, xs: [Actor; 2], a: Actor }
    }
}

#[test]
fn without_rules_declaration_order_decides_and_then_the_index() {
    let model =
        Plain { z: due("z", &[1]), xs: [due("x0", &[1]), due("x1", &[1])], a: due("a", &[1]) };
    assert_eq!(notes_of(model), ["1s z", "1s x0", "1s x1", "1s a"]);
}

#[test]
fn a_zero_delay_does_not_send_a_model_to_the_back() {
    let model = Plain { z: due("z", &[1, 1]), xs: [actor("x0"), due("x1", &[1])], a: actor("a") };
    assert_eq!(notes_of(model), ["1s z", "1s z", "1s x1"]);
}

coupled! {
    #[permit(unconnected)]
    struct Ruled {
        components { a: Actor, b: Actor, c: Actor }
        select { [c, a, b]; [b, a]; }
    }
}

#[test]
fn the_first_rule_whose_members_are_all_due_picks_its_first_member() {
    let model = Ruled { a: due("a", &[1, 2, 3]), b: due("b", &[1, 2, 4]), c: due("c", &[1, 3, 4]) };
    let all_three = ["1s c", "1s b", "1s a"];
    let second_rule = ["2s b", "2s a"];
    let no_rule = ["3s a", "3s c", "4s b", "4s c"];
    assert_eq!(notes_of(model), [&all_three[..], &second_rule, &no_rule].concat());
}

coupled! {
    #[permit(unconnected)]
    struct OverArrays {
        components { a: Actor, xs: Vec<Actor> }
        select { [xs[2], xs[1]]; [xs, a]; }
    }
}

#[test]
fn a_rule_names_one_element_or_any_element() {
    let xs = vec![due("x0", &[1, 2]), due("x1", &[1]), due("x2", &[1, 2])];
    assert_eq!(
        notes_of(OverArrays { a: due("a", &[1, 2]), xs }),
        ["1s x2", "1s x0", "1s x1", "1s a", "2s x0", "2s x2", "2s a"]
    );
}

coupled! {
    struct Desk {
        inputs { job: u32 }
        outputs { done: u32 }
        components { clerk: Actor, relay: Relay, boss: Actor }
        couplings {
            self.job -> relay.job;
            relay.done -> clerk.a;
            clerk.out -> boss.a;
            boss.out -> self.done;
        }
        select { [boss, clerk]; }
    }
}

coupled! {
    struct Office {
        inputs { call: u32 }
        components { porter: Actor, desk: Desk, guest: Actor }
        couplings {
            self.call -> porter.b;
            self.call -> desk.job;
            porter.out -> guest.a;
            guest.out -> desk.job;
            desk.done -> porter.a;
        }
        select { [guest, desk]; [desk, porter]; }
    }
}

/// A change to this order changes users' results.
#[test]
fn the_golden_order_of_a_classic_tie() {
    let (clerk, boss) = (actor("clerk").sends(1, &[2]), actor("boss").sends(1, &[3]));
    let desk = Desk { clerk, relay: Relay::default(), boss };
    let (porter, guest) = (actor("porter").sends(1, &[1]), actor("guest").sends(1, &[4]));
    let mut sim = Simulation::new(Office { porter, desk, guest }).unwrap();
    sim.schedule(at(1), OfficeInput::Call(8)).unwrap();
    sim.schedule(at(1), OfficeInput::Call(9)).unwrap();
    sim.run_until(at(2)).unwrap();
    let expected = [
        // Both inputs come first, although the first one makes the relay due.
        "1s porter.b=8",
        "1s porter.b=9",
        // `[guest, desk]`. The relay now holds 4.
        "1s guest",
        // `[desk, porter]`, and within the desk `[boss, clerk]`.
        "1s boss",
        "1s porter.a=3",
        // The desk is still due, and within it no rule applies.
        "1s clerk",
        "1s boss.a=2",
        "1s clerk.a=4",
        "1s porter",
        "1s guest.a=1",
    ];
    assert_eq!(notes(), expected);
}

coupled! {
    #[parallel]
    struct Meeting {
        inputs { call: u32 }
        components { left: Actor, relay: Relay, right: Actor }
        couplings {
            self.call -> right.a;
            left.out -> right.a;
            left.out -> relay.job;
            relay.done -> right.b;
            right.out -> left.a;
        }
    }
}

/// A change to this order changes users' results.
#[test]
fn the_golden_order_of_a_parallel_tie() {
    let (left, right) = (actor("left").sends(1, &[1, 2]), actor("right").sends(1, &[3]));
    let mut sim = Simulation::new(Meeting { left, relay: Relay::default(), right }).unwrap();
    sim.schedule(at(1), MeetingInput::Call(9)).unwrap();

    assert_eq!(sim.step().unwrap(), Some(at(1)));
    let left = ["1s left", "1s left.a=3"];
    let right = ["1s right", "1s right.a=9", "1s right.a=1", "1s right.a=2"];
    assert_eq!(notes_by_model(), [&left[..], &right].concat());

    assert_eq!(sim.step().unwrap(), Some(at(1)));
    assert_eq!(notes(), ["1s right.b=2"]);
    assert_eq!(sim.step().unwrap(), None);
    assert_eq!(sim.events(), 3);
}
