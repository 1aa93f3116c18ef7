//! Small models and helpers that many tests share.

use std::{cell::RefCell, collections::VecDeque, fmt::Display};

use devs_core::{Error, ErrorKind, prelude::*};

pub fn secs(seconds: u64) -> Duration {
    Duration::from_secs(seconds)
}

pub fn at(seconds: u64) -> Time {
    Time::from_secs(seconds)
}

thread_local! {
    static NOTES: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

/// Records an event without an observer, whose presence changes the kernel's path.
pub fn note(text: impl Display) {
    NOTES.with_borrow_mut(|notes| notes.push(text.to_string()));
}

/// Takes what has been noted so far.
pub fn notes() -> Vec<String> {
    NOTES.take()
}

/// Takes the notes, grouped by the first letter of the model's name. Within a Parallel round only
/// the order at each model is defined.
pub fn notes_by_model() -> Vec<String> {
    let mut notes = notes();
    notes.sort_by_key(|note| note.split_once(' ').and_then(|(_, name)| name.chars().next()));
    notes
}

/// Runs a model until nothing is left to happen, and takes the notes.
pub fn notes_of<M: Model<Base = Nanos>>(model: M) -> Vec<String> {
    Simulation::new(model).unwrap().run_until(Time::INFINITY).unwrap();
    notes()
}

/// The error with which `build()` refuses a model.
#[track_caller]
pub fn refusal<M: Model<Base = Nanos>>(model: M) -> Error {
    Simulation::new(model).expect_err("the model is refused")
}

/// Checks an error's kind, time and path, and that its text shows the path.
#[track_caller]
pub fn assert_error(error: &Error, kind: ErrorKind, time: Time, path: &str) {
    assert_eq!((error.kind(), error.time(), error.path()), (kind, time, path), "{error}");
    assert_mentions(error, &[path]);
}

#[track_caller]
pub fn assert_mentions(text: &impl Display, parts: &[&str]) {
    let text = text.to_string();
    for part in parts {
        assert!(text.contains(part), "`{part}` is missing from: {text}");
    }
}

/// Fires at set times, and notes all that happens to it.
#[derive(Model, Clone, Default)]
#[input(#[optional] a: u32, #[optional] b: u32)]
#[output(out: u32)]
pub struct Actor {
    name: String,
    cues: VecDeque<(Time, Vec<u32>)>,
    now: Time,
}

pub fn actor(name: impl Display) -> Actor {
    Actor { name: name.to_string(), ..Actor::default() }
}

/// Actors named `x0`, `x1` and so on.
pub fn actors(count: usize) -> Vec<Actor> {
    (0..count).map(|index| actor(format!("x{index}"))).collect()
}

impl Actor {
    pub fn sends(mut self, second: u64, values: &[u32]) -> Self {
        self.cues.push_back((at(second), values.to_vec()));
        self
    }

    pub fn fires(self, second: u64) -> Self {
        self.sends(second, &[])
    }

    fn hear(&mut self, port: &str, value: u32, now: Time) {
        self.now = now;
        note(format_args!("{now} {}.{port}={value}", self.name));
    }
}

#[atomic]
impl Actor {
    fn init(&mut self, cx: &mut Context) {
        self.now = cx.now();
    }

    fn time_advance(&self) -> Duration {
        self.cues.front().map_or(Duration::INFINITY, |(time, _)| *time - self.now)
    }

    fn output(&self, out: &mut impl ActorOutbox, cx: &Context) {
        note(format_args!("{} {}", cx.now(), self.name));
        self.cues[0].1.iter().for_each(|&value| out.out(value));
    }

    fn internal(&mut self, cx: &mut Context) {
        self.cues.pop_front();
        self.now = cx.now();
    }

    #[on(a)]
    fn on_a(&mut self, value: u32, cx: &mut Context) {
        self.hear("a", value, cx.now());
    }

    #[on(b)]
    fn on_b(&mut self, value: u32, cx: &mut Context) {
        self.hear("b", value, cx.now());
    }
}

/// Sends 0, 1, 2 and so on, a period apart.
#[derive(Model, Clone)]
#[output(tick: u32)]
pub struct Metronome {
    pub period: Duration,
    #[watch]
    pub sent: u32,
}

pub fn metronome(seconds: u64) -> Metronome {
    Metronome { period: secs(seconds), sent: 0 }
}

#[atomic]
impl Metronome {
    fn time_advance(&self) -> Duration {
        self.period
    }

    fn output(&self, out: &mut impl MetronomeOutbox) {
        out.tick(self.sent);
    }

    fn internal(&mut self) {
        self.sent += 1;
    }
}

/// Passes the latest job on at once. Its time advance shows that it is instantaneous.
#[derive(Model, Clone, Default)]
#[input(job: u32)]
#[output(done: u32)]
pub struct Relay {
    held: Option<u32>,
}

#[atomic]
impl Relay {
    fn time_advance(&self) -> Duration {
        if self.held.is_some() { Duration::ZERO } else { Duration::INFINITY }
    }

    fn output(&self, out: &mut impl RelayOutbox) {
        self.held.into_iter().for_each(|job| out.done(job));
    }

    fn internal(&mut self) {
        self.held = None;
    }

    #[on(job)]
    fn hold(&mut self, job: u32) {
        self.held = Some(job);
    }
}

/// Passes the latest job on after a delay, one higher.
#[derive(Model, Clone, Default)]
#[input(job: u32)]
#[output(done: u32)]
pub struct Stage {
    pub delay: Duration,
    pub held: Option<u32>,
}

pub fn stage(seconds: u64) -> Stage {
    Stage { delay: secs(seconds), held: None }
}

#[atomic]
impl Stage {
    fn time_advance(&self) -> Duration {
        self.held.map_or(Duration::INFINITY, |_| self.delay)
    }

    fn output(&self, out: &mut impl StageOutbox) {
        self.held.into_iter().for_each(|job| out.done(job + 1));
    }

    fn internal(&mut self) {
        self.held = None;
    }

    #[on(job)]
    fn hold(&mut self, job: u32) {
        self.held = Some(job);
    }
}

coupled! {
    #[derive(Clone)]
    pub struct Pipeline {
        inputs { job: u32 }
        outputs { done: u32 }
        components { pub stages: Vec<Stage> }
        couplings {
            self.job -> stages[0].job;
            stages[i].done -> stages[i + 1].job if i + 1 < stages.len();
            stages[i].done -> self.done if i + 1 == stages.len();
        }
    }
}

/// Stages that take a second each.
pub fn pipeline(len: usize) -> Pipeline {
    Pipeline { stages: vec![stage(1); len] }
}
