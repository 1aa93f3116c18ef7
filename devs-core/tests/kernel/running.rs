//! `Simulation`: ends, steps, inputs, copies and stops.

use std::thread;

use devs_core::{ErrorKind, prelude::*};

use crate::support::*;

fn ticks(sim: &mut Simulation<Metronome>, end: u64) -> Vec<(u64, u32)> {
    let mut ticks = Vec::new();
    let keep = |time: Time, MetronomeOutput::Tick(tick)| ticks.push((time.as_secs(), tick));
    assert_eq!(sim.run_until_with(at(end), keep).unwrap(), Stop::EndTime);
    ticks
}

fn jobs(sim: &mut Simulation<Pipeline>) -> Vec<(u64, u32)> {
    let mut jobs = Vec::new();
    let keep = |time: Time, PipelineOutput::Done(job)| jobs.push((time.as_secs(), job));
    assert_eq!(sim.run_until_with(Time::INFINITY, keep).unwrap(), Stop::Idle);
    jobs
}

#[test]
fn the_end_is_exclusive_and_the_clock_is_left_there() {
    let mut sim = Simulation::new(metronome(2)).unwrap();
    assert_eq!(ticks(&mut sim, 4), [(2, 0)]);
    assert_eq!((sim.now(), sim.next_time(), sim.events()), (at(4), at(4), 1));
    assert_eq!(ticks(&mut sim, 4), []);
    assert_eq!(ticks(&mut sim, 7), [(4, 1), (6, 2)]);
    assert_eq!((sim.now(), sim.next_time(), sim.events()), (at(7), at(8), 3));
    assert_eq!(sim.into_model().sent, 3);
}

#[test]
fn the_clock_never_goes_back() {
    let mut sim = Simulation::new(metronome(2)).unwrap();
    ticks(&mut sim, 5);
    let _ = sim.run_until(at(1));
    assert_eq!((sim.now(), sim.events()), (at(5), 2));
}

#[test]
fn time_is_exact_over_many_additions() {
    let mut sim =
        Simulation::new(Metronome { period: Duration::from_secs_f64(0.1), sent: 0 }).unwrap();
    sim.run_until(at(1000)).unwrap();
    assert_eq!((sim.events(), sim.next_time()), (9999, at(1000)));
}

#[test]
fn the_last_finite_tick_can_be_reached() {
    let last = Time::from_ticks(u64::MAX - 1);
    let mut model = pipeline(2);
    model.stages[0].delay = Duration::from_ticks(u64::MAX - 2);
    model.stages[1].delay = Duration::from_ticks(1);
    let mut sim = Simulation::new(model).unwrap();
    sim.schedule(Time::ZERO, PipelineInput::Job(0)).unwrap();
    assert_eq!(jobs(&mut sim), [(last.as_secs(), 2)]);
    assert_eq!(sim.now(), last);
}

#[test]
fn an_idle_model_moves_to_a_finite_end_and_can_be_woken() {
    let mut sim = Simulation::new(pipeline(2)).unwrap();
    assert_eq!(sim.next_time(), Time::INFINITY);
    assert_eq!(sim.step().unwrap(), None);
    assert_eq!(sim.run_until(at(5)).unwrap(), Stop::Idle);
    assert_eq!(sim.now(), at(5));

    sim.schedule(at(5), PipelineInput::Job(0)).unwrap();
    assert_eq!(jobs(&mut sim), [(7, 2)]);
    assert_eq!(sim.now(), at(7), "an endless run leaves the clock at the last event");
}

#[test]
fn a_waiting_input_is_not_idleness() {
    let mut sim = Simulation::new(pipeline(1)).unwrap();
    sim.schedule(at(5), PipelineInput::Job(0)).unwrap();
    assert_eq!(sim.run_until(at(5)).unwrap(), Stop::EndTime);
    assert_eq!((sim.next_time(), sim.model().stages[0].held), (at(5), None));
}

#[test]
fn inputs_may_be_scheduled_out_of_order() {
    let mut sim = Simulation::new(actor("x")).unwrap();
    for (second, value) in [(3, 1), (1, 2), (3, 3), (1, 4), (2, 5)] {
        sim.schedule(at(second), ActorInput::A(value)).unwrap();
    }
    sim.run_until(at(4)).unwrap();
    assert_eq!(notes(), ["1s x.a=2", "1s x.a=4", "2s x.a=5", "3s x.a=1", "3s x.a=3"]);
}

#[test]
fn a_step_is_one_input_or_one_firing() {
    let mut sim = Simulation::new(pipeline(2)).unwrap();
    sim.schedule(at(1), PipelineInput::Job(0)).unwrap();
    assert_eq!((sim.step().unwrap(), sim.events()), (Some(at(1)), 0));
    assert_eq!((sim.step().unwrap(), sim.events(), sim.now()), (Some(at(2)), 1, at(2)));
    let mut done = Vec::new();
    let time = sim.step_with(|time, PipelineOutput::Done(job)| done.push((time, job))).unwrap();
    assert_eq!((time, done), (Some(at(3)), vec![(at(3), 2)]));
    assert_eq!((sim.step().unwrap(), sim.now()), (None, at(3)));
}

#[test]
fn an_input_scheduled_in_the_middle_of_a_tie_goes_next() {
    coupled! {
        struct Pair {
            inputs { call: u32 }
            components { xs: [Actor; 2] }
            couplings { self.call -> xs[0].a; }
        }
    }
    let mut sim =
        Simulation::new(Pair { xs: [actor("x0").fires(1), actor("x1").fires(1)] }).unwrap();
    sim.step().unwrap();
    sim.schedule(at(1), PairInput::Call(7)).unwrap();
    sim.run_until(at(2)).unwrap();
    assert_eq!(notes(), ["1s x0", "1s x0.a=7", "1s x1"]);
}

#[test]
fn a_run_can_start_at_any_time() {
    let mut sim = Simulation::builder(metronome(2)).start(at(100)).build().unwrap();
    assert_eq!(sim.now(), at(100));
    assert_eq!(ticks(&mut sim, 105), [(102, 0), (104, 1)]);

    let mut sim = Simulation::builder(actor("x").fires(103)).start(at(100)).build().unwrap();
    assert_eq!(sim.next_time(), at(103), "`init` sees the start time");
    assert_eq!(sim.schedule(at(99), ActorInput::A(0)).unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn a_copy_goes_its_own_way_also_on_another_thread() {
    let mut sim = Simulation::new(pipeline(3)).unwrap();
    sim.schedule(at(0), PipelineInput::Job(10)).unwrap();
    sim.schedule(at(5), PipelineInput::Job(20)).unwrap();
    sim.run_until(at(2)).unwrap();
    let mut copy = sim.clone();
    copy.schedule(at(9), PipelineInput::Job(30)).unwrap();
    let copied = thread::spawn(move || jobs(&mut copy)).join().unwrap();
    assert_eq!(copied, [(3, 13), (8, 23), (12, 33)]);
    assert_eq!(jobs(&mut sim), [(3, 13), (8, 23)]);
}

#[test]
fn a_parallel_simulation_is_send_and_clone_too() {
    coupled! {
        #[parallel]
        #[derive(Clone)]
        struct Pair {
            components { source: Metronome, stage: Stage }
            couplings { source.tick -> stage.job; }
        }
    }
    let sim = Simulation::new(Pair { source: metronome(2), stage: stage(1) }).unwrap();
    let mut copy = sim.clone();
    let events = thread::spawn(move || copy.run_until(at(6)).map(|_| copy.events()));
    assert_eq!((events.join().unwrap().unwrap(), sim.events()), (4, 0));
}

/// Stops the run on a 1, and fails it on a 2.
#[derive(Model)]
#[input(order: u32)]
struct Referee;

#[atomic]
impl Referee {
    #[on(order)]
    fn obey(&mut self, order: u32, cx: &mut Context) {
        match order {
            1 => cx.stop(),
            2 => cx.fail(format!("order {order} is illegal")),
            _ => {}
        }
    }
}

coupled! {
    struct Game {
        components { caller: Actor, referees: [Referee; 1], xs: Vec<Actor> }
        couplings { caller.out -> referees[*].order; caller.out -> xs[*].a; }
    }
}

fn game(order: u32) -> Simulation<Game> {
    let caller = actor("caller").sends(1, &[0]).sends(2, &[order]);
    Simulation::new(Game { caller, referees: [Referee], xs: vec![actor("x").fires(2)] }).unwrap()
}

#[test]
fn stop_ends_the_run_after_the_step_and_the_run_can_go_on() {
    let mut sim = game(1);
    assert_eq!(sim.run_until(at(9)).unwrap(), Stop::Requested);
    assert_eq!(sim.now(), at(2));
    assert_eq!(notes(), ["1s caller", "1s x.a=0", "2s caller", "2s x.a=1"]);
    assert_eq!(sim.run_until(at(9)).unwrap(), Stop::Idle);
    assert_eq!(notes(), ["2s x"]);
}

#[test]
fn a_stop_during_a_single_step_does_not_end_a_later_run() {
    let mut sim = game(1);
    assert_eq!([sim.step().unwrap(), sim.step().unwrap()], [Some(at(1)), Some(at(2))]);
    assert_eq!(sim.run_until(at(9)).unwrap(), Stop::Idle);
}

#[test]
fn fail_ends_the_run_for_good_with_the_models_message() {
    let mut sim = game(2);
    let error = sim.run_until(at(9)).unwrap_err();
    assert_error(&error, ErrorKind::Failed, at(2), "referees[0]");
    assert_eq!(error.message(), "order 2 is illegal");
    assert_mentions(&error, &["2s", "order 2 is illegal"]);
    assert!(sim.run_until(at(9)).is_err() && sim.step().is_err());
    assert!(!notes().contains(&"2s x".to_owned()));
    let _: Box<dyn std::error::Error + Send + Sync> = error.into();
}

#[test]
fn a_caller_of_step_learns_of_a_request_to_stop() {
    /// Asks to stop as it starts, and at two seconds.
    #[derive(Model)]
    struct Quitter;

    #[atomic]
    impl Quitter {
        fn init(&mut self, cx: &mut Context) {
            cx.stop();
        }

        fn time_advance(&self) -> Duration {
            secs(1)
        }

        fn internal(&mut self, cx: &mut Context) {
            if cx.now() == at(2) {
                cx.stop();
            }
        }
    }

    let mut sim = Simulation::new(Quitter).unwrap();
    assert!(sim.stop_requested());
    for (second, requested) in [(1, false), (2, true)] {
        assert_eq!((sim.step(), sim.stop_requested()), (Ok(Some(at(second))), requested));
    }
    assert_eq!((sim.run_until(at(9)), sim.stop_requested()), (Ok(Stop::EndTime), false));
}
