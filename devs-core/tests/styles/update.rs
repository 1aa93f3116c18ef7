//! The update style. The expected calls follow from sections 2.2 and 3 of Nutaro's paper.

use std::collections::VecDeque;

use devs_core::ErrorKind;
use devs_core::prelude::*;

use crate::Log;

fn at(seconds: u64, counter: u64) -> DenseTime {
    DenseTime::new(Time::from_secs(seconds), counter)
}

/// Notes each call. At each of its instants it sends a number `n`, on way `n % 2`.
#[derive(Model, Default)]
#[input(number: usize)]
#[output(way[2]: usize)]
pub struct Actor {
    name: &'static str,
    script: VecDeque<(DenseTime, usize)>,
    log: Log,
}

#[atomic(update)]
impl Actor {
    fn initialize(&mut self, out: &mut impl ActorOutbox, cx: &mut Context) -> DenseTime {
        self.act(out, cx.instant())
    }

    fn update(
        &mut self,
        inbox: &ActorInbox,
        out: &mut impl ActorOutbox,
        cx: &mut Context,
    ) -> DenseTime {
        let (name, now, elapsed) = (self.name, cx.instant(), cx.dense_elapsed());
        self.log.note(format!("{now} {name} {:?} after {elapsed}", inbox.number));
        self.act(out, now)
    }

    fn act(&mut self, out: &mut impl ActorOutbox, now: DenseTime) -> DenseTime {
        if let Some((_, number)) = self.script.pop_front_if(|(instant, _)| *instant == now) {
            out.way(number % 2, number);
        }
        self.script.front().map_or(DenseTime::INFINITY, |&(instant, _)| instant)
    }
}

coupled! {
    #[super_dense]
    pub struct Wing {
        inputs { number: usize }
        components { odd: Actor }
        couplings { self.number -> odd.number; }
    }
}

coupled! {
    #[super_dense]
    pub struct Stage {
        inputs { number: usize }
        components { even: Actor, a: Actor, #[permit(unfed)] b: Actor, wing: Wing }
        couplings {
            self.number -> even.number;
            a.way[0] -> even.number;
            b.way[0] -> even.number;
            a.way[1] -> wing.number;
            even.way[*] -> a.number;
        }
    }
}

/// The scripts are those of `a`, `b`, `even` and `odd`.
fn stage(scripts: [&[(DenseTime, usize)]; 4]) -> (Simulation<Stage>, Log) {
    let log = Log::default();
    let [a, b, even, odd] = std::array::from_fn(|index| Actor {
        name: ["a", "b", "even", "odd"][index],
        script: scripts[index].iter().copied().collect(),
        log: log.clone(),
    });
    (Simulation::new(Stage { even, a, b, wing: Wing { odd } }).unwrap(), log)
}

fn calls(scripts: [&[(DenseTime, usize)]; 4]) -> Vec<String> {
    let (mut simulation, log) = stage(scripts);
    simulation.run_until(Time::from_secs(9)).unwrap();
    log.take()
}

#[test]
fn all_that_is_sent_at_one_instant_arrives_in_one_update_at_the_next() {
    assert_eq!(
        calls([&[(at(1, 4), 2)], &[(at(1, 4), 6)], &[], &[]]),
        [
            "(1s, 4) a [] after (1s, 4)",
            "(1s, 4) b [] after (1s, 4)",
            "(1s, 5) even [2, 6] after (1s, 5)"
        ]
    );
}

#[test]
fn a_port_array_picks_the_receiver_and_a_level_adds_no_delay() {
    assert_eq!(
        calls([&[(at(1, 0), 3)], &[], &[], &[]]),
        ["(1s, 0) a [] after (1s, 0)", "(1s, 1) odd [3] after (1s, 1)"]
    );
}

#[test]
fn initialize_may_send() {
    assert_eq!(calls([&[(at(0, 0), 2)], &[], &[], &[]]), ["(0s, 1) even [2] after (0s, 1)"]);
}

#[test]
fn a_message_does_not_arrive_early_at_a_model_that_is_due_anyway() {
    assert_eq!(
        calls([&[(at(1, 0), 2)], &[], &[(at(1, 0), 4)], &[]]),
        [
            "(1s, 0) even [] after (1s, 0)",
            "(1s, 0) a [] after (1s, 0)",
            "(1s, 1) even [2] after (0s, 1)",
            "(1s, 1) a [4] after (0s, 1)",
        ]
    );
}

#[test]
fn a_model_that_is_due_as_a_message_arrives_is_updated_once() {
    assert_eq!(
        calls([&[(at(1, 0), 3)], &[], &[], &[(at(1, 1), 0)]])[1..],
        ["(1s, 1) odd [3] after (1s, 1)"]
    );
}

#[test]
fn an_input_from_outside_is_sent_at_its_instant() {
    let (mut simulation, log) = stage([&[]; 4]);
    simulation.schedule(Time::from_secs(1), StageInput::Number(7)).unwrap();
    simulation.schedule_dense(at(1, 10), StageInput::Number(8)).unwrap();
    simulation.run_until(Time::from_secs(2)).unwrap();
    assert_eq!(log.take(), ["(1s, 1) even [7] after (1s, 1)", "(1s, 11) even [8] after (0s, 10)"]);
}

#[test]
fn returning_an_instant_that_is_not_later_names_the_component() {
    for instant in [at(2, 3), at(2, 2), at(1, 9)] {
        let (mut simulation, _) = stage([&[], &[], &[], &[(at(2, 3), 0), (instant, 0)]]);
        let error = simulation.run_until(Time::from_secs(9)).unwrap_err();
        assert_eq!((error.kind(), error.path()), (ErrorKind::Time, "wing.odd"));
        assert_eq!(error.time(), Time::from_secs(2));
    }
}
