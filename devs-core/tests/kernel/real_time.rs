//! Runs in step with a clock, which here is a fake one.

use std::{cell::Cell, collections::VecDeque, rc::Rc, time::Duration as Wall};

use devs_core::{
    ErrorKind, Stop,
    prelude::*,
    random::Stream,
    real_time::{Clock, Ending, RealTime, Wake, log_line},
    time::{DurationIn, Seconds, TimeIn},
};

use crate::support::*;

fn ms(count: u64) -> Wall {
    Wall::from_millis(count)
}

/// Jumps to each deadline, and `oversleeps` it.
struct Fake<I> {
    now: Rc<Cell<Wall>>,
    oversleeps: Wall,
    script: VecDeque<(Wall, Wake<I>)>,
    waits: u64,
}

fn fake<I>(script: impl IntoIterator<Item = (Wall, Wake<I>)>) -> (Fake<I>, Rc<Cell<Wall>>) {
    let (now, script) = (Rc::new(Cell::default()), script.into_iter().collect());
    (Fake { now: Rc::clone(&now), oversleeps: Wall::ZERO, script, waits: 0 }, now)
}

impl<I> Clock for Fake<I> {
    type Input = I;

    fn now(&mut self) -> Wall {
        self.now.get()
    }

    fn wait(&mut self, deadline: Option<Wall>) -> Wake<I> {
        self.waits += 1;
        let until = deadline.map(|deadline| self.now.get().max(deadline + self.oversleeps));
        let scripted = self.script.pop_front_if(|(time, _)| until.is_none_or(|it| *time <= it));
        let woken = scripted.or(until.map(|until| (until, Wake::Deadline)));
        let Some((time, wake)) = woken else { return Wake::Closed };
        self.now.set(self.now.get().max(time));
        wake
    }
}

#[test]
fn oversleeping_does_not_add_up_and_each_event_takes_one_wait() {
    let (clock, now) = fake([]);
    let mut driver = RealTime::new(Fake { oversleeps: ms(3), ..clock }).factor(4.0);
    let (mut sim, mut sent) = (Simulation::new(metronome(1)).unwrap(), Vec::new());
    let ending = driver.run_until(&mut sim, at(1001), |_, _| {}, |_, _| sent.push(now.get()));
    assert_eq!((ending.unwrap(), sim.now()), (Ending::Stopped(Stop::EndTime), at(1001)));
    assert_eq!(sent, Vec::from_iter((1..=1000).map(|tick| ms(250 * tick + 3))));
    assert_eq!((now.get(), driver.clock().waits), (ms(250_253), 1001));
    let lateness = driver.lateness();
    assert_eq!((lateness.times, lateness.mean(), lateness.worst), (1000, ms(3), ms(3)));
}

#[test]
fn set_up_and_a_pause_bring_no_burst_and_slices_no_drift() {
    let (clock, now) = fake([]);
    let (mut driver, mut sim) = (RealTime::new(clock), Simulation::new(metronome(2)).unwrap());
    let mut sent = Vec::new();
    for (away, end) in [(60_000, 3), (50, 5), (10_000, 9)] {
        now.set(now.get() + ms(away));
        driver.run_until(&mut sim, at(end), |_, _| {}, |_, _| sent.push(now.get())).unwrap();
    }
    assert_eq!(sent, [62_000, 64_000, 76_000, 78_000].map(ms));
    assert_eq!(driver.lateness().worst, Wall::ZERO);
}

#[test]
fn a_slow_event_makes_the_next_late_and_a_bound_ends_the_run() {
    let run = |bound| {
        let (clock, now) = fake([]);
        let mut driver = RealTime::new(clock).max_lateness(ms(bound));
        let mut sim = Simulation::new(metronome(1)).unwrap();
        let work = |time, _| now.set(now.get() + ms(if time == at(2) { 2500 } else { 0 }));
        let ending = driver.run_until(&mut sim, at(7), |_, _| {}, work).unwrap();
        (ending, sim.now(), sim.model().sent, driver.lateness().to_string())
    };
    let late = "late by 333.3ms on average, and at most 1.5s (at 3s)";
    assert_eq!(run(1500), (Ending::Stopped(Stop::EndTime), at(7), 6, late.into()));
    let late = "late by 500.0ms on average, and at most 1.5s (at 3s)";
    assert_eq!(run(1499), (Ending::TooLate, at(3), 2, late.into()));
}

#[test]
fn a_passive_model_waits_for_inputs_until_none_can_come() {
    let job = |time, job| (ms(time), Wake::Input(StageInput::Job(job)));
    let (clock, now) = fake([job(5000, 1), job(9500, 7)]);
    let (mut driver, mut sim) = (RealTime::new(clock), Simulation::new(stage(2)).unwrap());
    let (mut log, mut sent) = (String::new(), Vec::new());
    let ending = driver.run_until(
        &mut sim,
        Time::INFINITY,
        |time, input| log += &log_line(time, input),
        |time, StageOutput::Done(job)| sent.push((now.get(), time, job)),
    );
    assert_eq!(ending.unwrap(), Ending::Stopped(Stop::Idle));
    assert_eq!(sent, [(ms(7000), at(7), 2), (ms(11_500), Time::from_millis(11_500), 8)]);
    let expected = r#"{"time":"5s","port":"job","value":"1"}
{"time":"9.5s","port":"job","value":"7"}
"#;
    assert_eq!(log, expected);
}

#[test]
fn a_stop_leaves_the_simulation_at_the_time_of_the_clock() {
    let (clock, _) = fake([(ms(2500), Wake::Stop)]);
    let (mut driver, mut sim) = (RealTime::new(clock), Simulation::new(metronome(1)).unwrap());
    let ending = driver.run_until(&mut sim, Time::INFINITY, |_, _| {}, |_, _| {}).unwrap();
    assert_eq!((ending, sim.now()), (Ending::Interrupted, Time::from_millis(2500)));
    assert_eq!(sim.model().sent, 2);
}

/// Its output depends on the order and the time of all that happens to it. Its ticks are coarse,
/// so inputs often fall on the tick of an event.
#[derive(Model, Default)]
#[time_base(Seconds)]
#[input(#[optional] word[2]: u64)]
#[output(hash: u64)]
struct Mixer {
    hash: u64,
}

#[atomic]
impl Mixer {
    fn time_advance(&self) -> DurationIn<Seconds> {
        DurationIn::from_secs(self.hash >> 62)
    }

    fn output(&self, out: &mut impl MixerOutbox) {
        out.hash(self.hash);
    }

    fn internal(&mut self) {
        self.mix(1);
    }

    #[on(word)]
    fn hear(&mut self, _lane: usize, word: u64, cx: &mut Context<Seconds>) {
        self.mix(word + cx.elapsed().as_secs());
    }

    fn mix(&mut self, word: u64) {
        self.hash = (self.hash.rotate_left(5) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }
}

macro_rules! mixers {
    ($($(#[$formalism:ident])? $name:ident),*) => {$(
        coupled! {
            $(#[$formalism])?
            #[time_base(Seconds)]
            #[derive(Default)]
            struct $name {
                inputs { word: u64 }
                outputs { hash: u64 }
                components { first: Mixer, second: Mixer }
                couplings {
                    self.word -> first.word[0];
                    first.hash -> second.word[1] via |hash| hash >> 8;
                    second.hash -> self.hash;
                }
            }
        }
    )*};
}

mixers!(
    Classic,
    #[parallel]
    Parallel,
    #[super_dense]
    Dense
);

fn replays<M: Model<Base = Seconds, Output: PartialEq + std::fmt::Debug> + Default>(
    word: fn(u64) -> M::Input,
) {
    for seed in 0..40 {
        let (rng, mut time) = (&mut Stream::new(seed, 0), 0);
        let script = Vec::from_iter((0..40).map(|number| {
            time += 500 * rng.below(5_u64);
            (ms(time), Wake::Input(word(number)))
        }));
        let ((clock, now), end) = (fake(script), TimeIn::from_secs(60));
        let (mut log, mut live) = (Vec::new(), Vec::new());
        let mut sim = Simulation::new(M::default()).unwrap();
        let on_output = |time, output| {
            live.push((time, output));
            now.set(now.get() + ms(if rng.chance(0.1) { 3000 } else { 0 }));
        };
        let on_input = |time, input: &M::Input| log.push((time, input.clone()));
        RealTime::new(clock).run_until(&mut sim, end, on_input, on_output).unwrap();
        assert!(log.len() > 20 && live.len() > 5);

        let (mut again, mut replayed) = (Simulation::new(M::default()).unwrap(), Vec::new());
        log.into_iter().for_each(|(time, input)| again.schedule(time, input).unwrap());
        again.run_until_with(end, |time, output| replayed.push((time, output))).unwrap();
        assert_eq!((live, sim.events()), (replayed, again.events()), "seed {seed}");
    }
}

#[test]
fn the_log_replays_exactly_with_inputs_at_events_and_while_late() {
    replays::<Classic>(ClassicInput::Word);
    replays::<Parallel>(ParallelInput::Word);
    replays::<Dense>(DenseInput::Word);
}

#[test]
fn a_refused_input_is_not_logged_and_the_run_can_go_on() {
    let word = |time, lane| (ms(time), Wake::Input(MixerInput::Word(lane, 5)));
    let mut driver = RealTime::new(fake([word(1200, 2), word(2200, 1)]).0);
    let (mut sim, mut log) = (Simulation::new(Mixer::default()).unwrap(), Vec::new());
    let mut run = || {
        let on_input = |time: TimeIn<Seconds>, _: &_| log.push(time.as_secs());
        driver.run_until(&mut sim, TimeIn::from_secs(9), on_input, |_, _| {})
    };
    assert_eq!(run().unwrap_err().kind(), ErrorKind::Input);
    assert_eq!(run().unwrap(), Ending::Stopped(Stop::EndTime));
    assert_eq!(log, [3]);
}
