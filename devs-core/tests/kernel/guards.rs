//! Mistakes that only a run can show. Each error gives the time and the component's path.

use devs_core::{Error, ErrorKind, prelude::*};

use crate::{
    delivery::{Routed, RoutedInput, router},
    support::*,
};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    None,
    Init,
    Output,
    Internal,
    External,
    /// In the time advance after an input.
    TimeAdvance,
    Delay(f64),
    Ticks(u64),
}

/// Fires once, at two seconds.
#[derive(Model)]
#[input(job: u32)]
#[output(done: u32)]
struct Faulty {
    fault: Fault,
    fired: bool,
    poked: bool,
}

fn faulty(fault: Fault) -> Faulty {
    Faulty { fault, fired: false, poked: false }
}

#[atomic]
impl Faulty {
    fn trip(&self, fault: Fault) {
        assert!(self.fault != fault, "tripped in {fault:?}");
    }

    fn init(&mut self) {
        self.trip(Fault::Init);
    }

    fn time_advance(&self) -> Duration {
        match self.fault {
            Fault::TimeAdvance if self.poked => panic!("tripped in TimeAdvance"),
            Fault::Delay(seconds) if self.poked => Duration::from_secs_f64(seconds),
            Fault::Ticks(ticks) if self.poked => Duration::from_ticks(ticks),
            _ if self.fired => Duration::INFINITY,
            _ => secs(2),
        }
    }

    fn output(&self, out: &mut impl FaultyOutbox) {
        out.done(0);
        self.trip(Fault::Output);
    }

    fn internal(&mut self) {
        self.trip(Fault::Internal);
        self.fired = true;
    }

    #[on(job)]
    fn poke(&mut self, _job: u32) {
        self.trip(Fault::External);
        self.poked = true;
    }
}

macro_rules! guards {
    ($module:ident $(#[$formalism:meta])?) => {
        mod $module {
            use super::*;

            coupled! {
                $(#[$formalism])?
                struct Client {
                    inputs { job: u32 }
                    components { log: Actor, queue: Faulty, tail: Actor }
                    couplings { self.job -> queue.job; queue.done -> log.a; queue.done -> tail.a; }
                }
            }

            coupled! {
                $(#[$formalism])?
                struct Site {
                    components { source: Actor, #[permit(unfed)] clients: Vec<Client> }
                    couplings { source.out -> clients[3].job; }
                }
            }

            /// The faulty model gets input at one second, and so fires at three.
            fn site(fault: Fault) -> Site {
                let client = |fault| Client { log: actor("log"), queue: faulty(fault), tail: actor("tail") };
                let clients = [Fault::None, Fault::None, Fault::None, fault, Fault::None].map(client);
                Site { source: actor("source").sends(1, &[0]), clients: clients.into() }
            }

            fn failure(fault: Fault) -> Error {
                let mut sim = Simulation::new(site(fault)).unwrap();
                let error = sim.run_until(at(9)).unwrap_err();
                assert!(sim.run_until(at(9)).is_err() && sim.step().is_err(), "it refuses to go on");
                error
            }

            #[test]
            fn a_panic_is_blamed_on_the_model_whose_code_was_running() {
                use Fault::{External, Internal, Output, TimeAdvance};
                for (fault, second) in [(External, 1), (TimeAdvance, 1), (Output, 3), (Internal, 3)] {
                    let error = failure(fault);
                    assert_error(&error, ErrorKind::Panic, at(second), "clients[3].queue");
                    assert_mentions(&error, &[&format!("tripped in {fault:?}")]);
                }
                let error = refusal(site(Fault::Init));
                assert_error(&error, ErrorKind::Panic, at(0), "clients[3].queue");
            }

            #[test]
            fn a_panic_in_a_single_step_is_caught_too() {
                let mut sim = Simulation::new(site(Fault::External)).unwrap();
                assert_error(&sim.step().unwrap_err(), ErrorKind::Panic, at(1), "clients[3].queue");
            }

            #[test]
            fn a_negative_or_undefined_delay_is_an_error() {
                for (seconds, word) in [(-1.0, "negative"), (f64::NAN, "NaN")] {
                    let error = failure(Fault::Delay(seconds));
                    assert_eq!((error.time(), error.path()), (at(1), "clients[3].queue"));
                    assert_mentions(&error, &[word]);
                }
            }

            #[test]
            fn time_never_wraps_and_never_becomes_infinity() {
                let to_infinity = u64::MAX - at(1).ticks();
                for ticks in [u64::MAX - 1, to_infinity] {
                    let error = failure(Fault::Ticks(ticks));
                    assert_error(&error, ErrorKind::Time, at(1), "clients[3].queue");
                }
                let mut sim = Simulation::new(site(Fault::Ticks(to_infinity - 1))).unwrap();
                sim.run_until(at(9)).unwrap();
                assert_eq!(sim.next_time(), Time::from_ticks(u64::MAX - 1));
            }

            coupled! {
                $(#[$formalism])?
                struct Spin {
                    components { source: Actor, calm: Vec<Stage>, ping: Stage, pong: Stage }
                    couplings {
                        source.out -> calm[*].job;
                        source.out -> ping.job;
                        ping.done -> pong.job;
                        pong.done -> ping.job;
                    }
                }
            }

            fn spin(delay: Duration) -> Spin {
                let (source, ping) = (actor("source").sends(5, &[0]), Stage { delay, held: None });
                Spin { source, calm: vec![stage(0); 3], ping, pong: stage(0) }
            }

            #[test]
            fn a_livelock_names_the_models_that_keep_firing() {
                let error = Simulation::new(spin(Duration::ZERO)).unwrap().run_until(at(9)).unwrap_err();
                assert_eq!((error.kind(), error.time()), (ErrorKind::Livelock, at(5)));
                assert_mentions(&error, &["ping", "pong"]);
                assert!(!error.to_string().contains("calm") && !error.to_string().contains("source"));
            }

            #[test]
            fn the_livelock_limit_can_be_set_and_counts_one_instant() {
                let limited = |delay| Simulation::builder(spin(delay)).livelock_limit(50).build().unwrap();
                let mut sim = limited(Duration::ZERO);
                assert_eq!(sim.run_until(at(9)).unwrap_err().kind(), ErrorKind::Livelock);
                assert!(sim.events() < 5000, "{} events", sim.events());

                let mut sim = limited(Duration::ZERO);
                let error = (0..5000).find_map(|_| sim.step().err());
                assert_eq!(error.unwrap().kind(), ErrorKind::Livelock);

                let mut sim = limited(Duration::from_millis(1));
                sim.run_until(at(9)).unwrap();
                assert_eq!(sim.events(), 4 + 2 * 3999);
            }
        }
    };
}

guards!(classic);
guards!(parallel #[parallel]);

#[test]
fn many_inputs_at_one_time_are_no_livelock() {
    let mut sim = Simulation::builder(pipeline(1)).livelock_limit(50).build().unwrap();
    (0..200).for_each(|job| sim.schedule(at(1), PipelineInput::Job(job)).unwrap());
    sim.run_until(at(2)).unwrap();
    assert_eq!(sim.model().stages[0].held, Some(199));
}

#[test]
fn an_input_in_the_past_is_refused_and_does_no_harm() {
    let mut sim = Simulation::new(pipeline(1)).unwrap();
    sim.run_until(at(5)).unwrap();
    let error = sim.schedule(at(4), PipelineInput::Job(0)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
    assert_mentions(&error, &["4s", "5s"]);
    assert!(sim.schedule(Time::INFINITY, PipelineInput::Job(0)).is_err());
    sim.schedule(at(5), PipelineInput::Job(0)).unwrap();
    sim.run_until(at(9)).unwrap();
    assert_eq!(sim.events(), 1);
}

#[test]
fn an_input_on_a_lane_that_does_not_exist_is_refused() {
    let mut sim = Simulation::new(Routed { router: router(3), xs: actors(3) }).unwrap();
    let error = sim.schedule(at(1), RoutedInput::Door(2, 0)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
    assert_mentions(&error, &["`door`", "index 2"]);
}

#[test]
fn sending_on_a_lane_that_does_not_exist_is_blamed_on_the_sender() {
    let mut sim = Simulation::new(Routed { router: router(2), xs: actors(3) }).unwrap();
    sim.schedule(at(1), RoutedInput::Door(0, 2)).unwrap();
    let error = sim.run_until(at(2)).unwrap_err();
    assert_eq!((error.time(), error.path()), (at(1), "router"));
    assert_mentions(&error, &["to[2]"]);
    assert_eq!(notes(), [""; 0]);
}

#[derive(Model)]
struct Late;

#[atomic]
impl Late {
    fn initial_elapsed(&self) -> Duration {
        secs(3)
    }

    fn time_advance(&self) -> Duration {
        secs(2)
    }

    fn internal(&mut self) {}
}

#[test]
fn an_initial_elapsed_time_above_the_time_advance_is_refused() {
    coupled! {
        #[permit(unconnected)]
        struct Holder {
            components { first: Actor, late: [Late; 1] }
        }
    }
    let error = refusal(Holder { first: actor("first"), late: [Late] });
    assert_error(&error, ErrorKind::Time, at(0), "late[0]");
    assert_mentions(&error, &["3s", "2s"]);
}

#[test]
fn a_first_event_beyond_the_range_of_time_is_refused() {
    let start = Time::from_ticks(u64::MAX - 5);
    let error = Simulation::builder(metronome(1)).start(start).build().unwrap_err();
    assert_eq!((error.kind(), error.time()), (ErrorKind::Time, start));
    assert!(Simulation::builder(pipeline(1)).start(Time::INFINITY).build().is_err());
}

#[test]
fn a_panic_in_a_via_function_is_blamed_on_its_coupled_model() {
    coupled! {
        struct Divider {
            components { early: Actor, source: Actor, late: Actor }
            couplings { source.out -> early.a; source.out -> late.a via |value| 10 / value; }
        }
    }
    coupled! {
        #[permit(unconnected)]
        struct Holder {
            components { divider: Divider }
        }
    }
    let source = actor("source").sends(1, &[0]);
    let divider = Divider { early: actor("early"), source, late: actor("late") };
    let error = Simulation::new(Holder { divider }).unwrap().run_until(at(2)).unwrap_err();
    assert_error(&error, ErrorKind::Panic, at(1), "divider");
}

#[test]
#[should_panic(expected = "the caller's own")]
fn a_panic_in_the_output_callback_is_no_models_fault() {
    let _ = Simulation::new(metronome(1))
        .unwrap()
        .run_until_with(at(2), |_, _| panic!("the caller's own"));
}

/// Passive since long before the run. It notes each elapsed time, in ticks.
#[derive(Model)]
#[input(job: u32)]
struct Ancient;

#[atomic]
impl Ancient {
    fn initial_elapsed(&self) -> Duration {
        Duration::from_ticks(u64::MAX - 100)
    }

    #[on(job)]
    fn take(&mut self, _job: u32, cx: &mut Context) {
        note(cx.elapsed().ticks());
    }

    #[statistic]
    fn age(&self, cx: &Context) -> Duration {
        cx.elapsed()
    }
}

#[test]
fn an_elapsed_time_beyond_the_range_of_time_never_wraps() {
    let run = |inputs: &[u64]| {
        let mut sim = Simulation::new(Ancient).unwrap();
        for &tick in inputs {
            sim.schedule(Time::from_ticks(tick), AncientInput::Job(0)).unwrap();
        }
        sim.run_until(Time::from_ticks(1_000)).map(|_| sim.statistics().unwrap().age)
    };
    assert_eq!(run(&[99, 101, 500]), Ok(Duration::from_ticks(500)));
    assert_eq!(notes(), [u64::MAX - 1, 2, 399].map(|ticks| ticks.to_string()));
    for tick in [100, 101, 500] {
        let error = run(&[tick]).unwrap_err();
        assert_error(&error, ErrorKind::Time, Time::from_ticks(tick), "");
        assert_mentions(&error, &["initial_elapsed"]);
    }
    assert_eq!(run(&[]), Ok(Duration::INFINITY));
}
