//! The handler style. The expected calls follow from Algorithms 2 and 4 of Maleki et al.

use devs_core::prelude::*;

use crate::Log;

/// Sends 1 and 2 every four seconds. An input `n` plans the next event `n` seconds ahead.
#[derive(Model, Default)]
#[input(delay: u64)]
#[output(number: u64)]
pub struct Speaker {
    log: Log,
}

#[atomic(handlers)]
impl Speaker {
    fn initialize(&mut self) -> Duration {
        Duration::from_secs(4)
    }

    #[on(delay)]
    fn replan(&mut self, delay: u64, cx: &mut Context) -> Duration {
        let (now, elapsed, remaining) = (cx.now(), cx.elapsed(), cx.remaining());
        self.log.note(format!("{now}: input {delay} after {elapsed}, {remaining} left"));
        Duration::from_secs(delay)
    }

    fn planned(&mut self, out: &mut impl SpeakerOutbox, cx: &mut Context) -> Duration {
        self.log.note(format!("{}: planned after {}", cx.now(), cx.elapsed()));
        out.number(1);
        out.number(2);
        Duration::from_secs(4)
    }

    fn finalize(&mut self, cx: &mut Context) {
        self.log.note(format!("{}: finalized after {}", cx.now(), cx.elapsed()));
    }
}

/// A textbook model that notes each bag.
#[derive(Model, Default)]
#[input(number: u64)]
pub struct Listener {
    name: char,
    log: Log,
}

#[atomic]
impl Listener {
    fn external(&mut self, inbox: &ListenerInbox) {
        self.log.note(format!("{} hears {:?}", self.name, inbox.number));
    }
}

macro_rules! room {
    ($(#[$formalism:ident])? $run:ident, $room:ident, $input:ident) => {
        coupled! {
            $(#[$formalism])?
            pub struct $room {
                inputs { delay: u64 }
                components { a: Listener, speaker: Speaker, b: Listener }
                couplings {
                    self.delay -> speaker.delay;
                    speaker.number -> b.number;
                    speaker.number -> a.number;
                }
            }
        }

        /// The calls until `end`, and the number of events.
        fn $run(inputs: &[(u64, u64)], end: u64) -> (Vec<String>, u64) {
            let log = Log::default();
            let [a, b] = ['a', 'b'].map(|name| Listener { name, log: log.clone() });
            let room = $room { a, speaker: Speaker { log: log.clone() }, b };
            let mut simulation = Simulation::new(room).unwrap();
            for &(time, delay) in inputs {
                simulation.schedule(Time::from_secs(time), $input::Delay(delay)).unwrap();
            }
            simulation.run_until(Time::from_secs(end)).unwrap();
            simulation.finish().unwrap();
            (log.take(), simulation.events())
        }
    };
}

room!(classic, ClassicRoom, ClassicRoomInput);
room!(
    #[parallel]
    parallel,
    ParallelRoom,
    ParallelRoomInput
);
room!(
    #[super_dense]
    super_dense,
    DenseRoom,
    DenseRoomInput
);

#[test]
fn under_classic_each_message_reaches_the_receivers_in_component_order_before_the_next() {
    let (calls, events) = classic(&[], 5);
    assert_eq!(calls[1..5], ["a hears [1]", "b hears [1]", "a hears [2]", "b hears [2]"]);
    assert_eq!(events, 1);
}

#[test]
fn otherwise_the_messages_of_one_event_form_one_bag_in_the_order_sent() {
    for run in [parallel, super_dense] {
        assert_eq!(run(&[], 5).0[1..3], ["a hears [1, 2]", "b hears [1, 2]"]);
    }
}

fn speaker_calls((calls, _): (Vec<String>, u64)) -> Vec<String> {
    calls.into_iter().filter(|call| !call.contains("hears")).collect()
}

#[test]
fn every_handler_but_the_first_sees_the_elapsed_time() {
    for run in [classic, parallel, super_dense] {
        assert_eq!(
            speaker_calls(run(&[(1, 5)], 9)),
            ["1s: input 5 after 1s, 3s left", "6s: planned after 5s", "9s: finalized after 3s"]
        );
    }
}

#[test]
fn simultaneous_inputs_are_handled_in_turn_and_the_last_plan_stands() {
    for run in [classic, parallel, super_dense] {
        assert_eq!(
            speaker_calls(run(&[(1, 7), (1, 2)], 4))[..3],
            [
                "1s: input 7 after 1s, 3s left",
                "1s: input 2 after 0s, 7s left",
                "3s: planned after 2s"
            ]
        );
    }
}

#[test]
fn under_classic_an_input_can_forestall_an_event_that_is_due() {
    assert_eq!(
        speaker_calls(classic(&[(4, 1)], 6))[..2],
        ["4s: input 1 after 4s, 0s left", "5s: planned after 1s"]
    );
}

#[test]
fn otherwise_the_planned_handler_runs_first_and_the_two_are_one_event() {
    for run in [parallel, super_dense] {
        let result = run(&[(4, 1)], 6);
        assert_eq!(result.1, 2);
        assert_eq!(
            speaker_calls(result)[..3],
            ["4s: planned after 4s", "4s: input 1 after 0s, 4s left", "5s: planned after 1s"]
        );
    }
}
