//! What an observer is told, and in which order.

use std::fmt;

use devs_core::{
    description::{Description, Paths, Place},
    message::Shown,
    observe::{Direction, MessageEvent, Observer, State, TransitionEvent},
    prelude::*,
};

use crate::{
    delivery::{Routed, RoutedInput, router},
    support::*,
};

/// Writes a line for each event, with paths and port names.
struct Log {
    paths: Paths,
    lines: Vec<String>,
}

impl Log {
    fn of(model: &impl Model) -> Self {
        Self { paths: Paths::new(Description::of(model)).unwrap(), lines: Vec::new() }
    }

    fn path(&self, atomic: usize) -> String {
        self.paths.locate(Place::atomic(atomic)).unwrap().path
    }
}

impl Observer for Log {
    fn step(&mut self, instant: DenseTime) {
        self.lines.push(format!("step {}", instant.real()));
    }

    fn message<T: Message>(&mut self, event: MessageEvent<Nanos>, value: &T) {
        let located = self.paths.locate(event.place).unwrap();
        let (arrow, ports) = match event.direction {
            Direction::Input => ("in", &located.model.inputs),
            Direction::Output => ("out", &located.model.outputs),
        };
        let port = &ports[event.port].name;
        let lane = event.lane.map(|lane| format!("[{lane}]")).unwrap_or_default();
        let sender = event.sender.map_or("outside".to_owned(), |atomic| self.path(atomic));
        self.lines.push(format!(
            "{arrow} {}.{port}{lane}={} from {sender}",
            located.path,
            Shown(value)
        ));
    }

    fn transition(&mut self, event: TransitionEvent<Nanos>, _: &dyn State) {
        let planned =
            if event.planned.is_finite() { event.planned.to_string() } else { "never".into() };
        let path = self.path(event.atomic);
        self.lines.push(format!("{:?} {path} e={} ta={planned}", event.kind, event.elapsed));
    }
}

fn observed<M: Model<Base = Nanos>>(model: M) -> Simulation<M, Log> {
    let log = Log::of(&model);
    Simulation::builder(model).observer(log).build().unwrap()
}

macro_rules! models {
    ($(#[$formalism:meta])? $top:ident, $inner:ident) => {
        coupled! {
            $(#[$formalism])?
            struct $inner {
                inputs { job: u32 }
                outputs { done: u32 }
                components { stage: Stage }
                couplings { self.job -> stage.job; stage.done -> self.done; }
            }
        }

        coupled! {
            $(#[$formalism])?
            struct $top {
                outputs { done: u32 }
                components { #[permit(unfed)] left: $inner, right: $inner }
                couplings { left.done -> self.done; left.done -> right.job via |job| job * 10; }
            }
        }

        impl Default for $top {
            /// Both stages are due at two seconds.
            fn default() -> Self {
                let busy = || $inner { stage: Stage { delay: secs(2), held: Some(4) } };
                Self { left: busy(), right: busy() }
            }
        }
    };
}

models!(Classic, ClassicCell);
models!(
    #[parallel]
    Parallel,
    ParallelCell
);

const INITIAL: [&str; 2] = ["Initial left.stage e=0s ta=2s", "Initial right.stage e=0s ta=2s"];

#[test]
fn a_classic_step_is_the_senders_transition_then_each_port_along_the_route() {
    let mut sim = observed(Classic::default());
    assert_eq!(std::mem::take(&mut sim.observer_mut().lines), INITIAL);
    sim.run_until(at(3)).unwrap();
    let expected = [
        "step 2s",
        "Internal left.stage e=2s ta=never",
        "out left.stage.done=5 from left.stage",
        "out left.done=5 from left.stage",
        "in right.job=50 from left.stage",
        "in right.stage.job=50 from left.stage",
        "External right.stage e=2s ta=2s",
        "out .done=5 from left.stage",
    ];
    assert_eq!(sim.into_observer().lines, expected);
}

#[test]
fn a_parallel_round_is_all_its_messages_then_the_transitions() {
    let mut sim = observed(Parallel::default());
    sim.run_until(at(3)).unwrap();
    let expected = [
        "step 2s",
        "out left.stage.done=5 from left.stage",
        "out left.done=5 from left.stage",
        "in right.job=50 from left.stage",
        "in right.stage.job=50 from left.stage",
        "out .done=5 from left.stage",
        "out right.stage.done=5 from right.stage",
        "out right.done=5 from right.stage",
        "Internal left.stage e=2s ta=never",
        "Confluent right.stage e=2s ta=2s",
    ];
    assert_eq!(sim.observer().lines, [&INITIAL[..], &expected].concat());
}

#[test]
fn inputs_from_outside_and_lanes_are_reported() {
    let mut sim = observed(Routed { router: router(3), xs: actors(3) });
    sim.observer_mut().lines.clear();
    sim.schedule(at(1), RoutedInput::Door(0, 2)).unwrap();
    sim.run_until(at(2)).unwrap();
    let expected = [
        "step 1s",
        "in .door[0]=2 from outside",
        "in router.from[1]=2 from outside",
        "External router e=1s ta=0s",
        "step 1s",
        "Internal router e=0s ta=never",
        "out router.to[2]=102 from router",
        "in xs[2].a=102 from router",
        "External xs[2] e=1s ta=never",
        "out .copy[2]=102 from router",
    ];
    assert_eq!(sim.observer().lines, expected);
}

#[test]
fn observers_can_be_borrowed_and_paired() {
    let (mut first, second) = (Log::of(&metronome(1)), Log::of(&metronome(1)));
    let mut sim = Simulation::builder(metronome(1)).observer((&mut first, second)).build().unwrap();
    sim.step().unwrap();
    let (_, second) = sim.into_observer();
    assert_eq!(
        first.lines,
        ["Initial  e=0s ta=1s", "step 1s", "Internal  e=1s ta=1s", "out .tick=0 from "]
    );
    assert_eq!(first.lines, second.lines);
}

#[test]
fn the_observer_outlives_a_failed_run() {
    let mut sim = observed(Routed { router: router(3), xs: actors(3) });
    sim.schedule(at(1), RoutedInput::Door(0, 9)).unwrap();
    sim.run_until(at(2)).unwrap_err();
    assert!(sim.into_observer().lines.contains(&"External router e=1s ta=0s".to_owned()));
}

#[derive(Debug)]
enum Phase {
    Open,
}

struct Secret;

#[derive(Model)]
struct Mixed {
    wait: Duration,
    phase: Phase,
    _secret: Secret,
}

#[atomic]
impl Mixed {}

#[test]
fn state_is_shown_as_a_message_or_else_by_debug_or_else_not_at_all() {
    struct Peek(Vec<String>);

    impl Observer for Peek {
        fn transition(&mut self, _: TransitionEvent<Nanos>, state: &dyn State) {
            self.0.extend(
                (0..3).map(|variable| fmt::from_fn(|f| state.show(variable, f)).to_string()),
            );
        }
    }

    let model = Mixed { wait: Duration::from_millis(2500), phase: Phase::Open, _secret: Secret };
    let shown =
        Simulation::builder(model).observer(Peek(Vec::new())).build().unwrap().into_observer().0;
    assert_eq!(shown[..2], ["2.5s", "Open"]);
    assert!(shown[2].starts_with('<'), "{}", shown[2]);
}
