//! Which function of a textbook model is called when, and what its `Context` says.

use devs_core::prelude::*;

use crate::support::*;

fn note_call(name: &str, cx: &Context) {
    note(format_args!("{} {name} e={} r={}", cx.now(), cx.elapsed(), cx.remaining()));
}

/// Due ten seconds after each transition.
#[derive(Model)]
#[input(poke: u32)]
#[output(beep: u32)]
struct Timer {
    head_start: Duration,
    period: Duration,
}

fn timer(head_start: u64) -> Timer {
    Timer { head_start: secs(head_start), period: Duration::ZERO }
}

#[atomic]
impl Timer {
    fn init(&mut self) {
        self.period += secs(10);
    }

    fn initial_elapsed(&self) -> Duration {
        self.head_start
    }

    fn time_advance(&self) -> Duration {
        self.period
    }

    fn output(&self, out: &mut impl TimerOutbox, cx: &Context) {
        note_call("output", cx);
        out.beep(0);
    }

    fn internal(&mut self, cx: &mut Context) {
        note_call("internal", cx);
    }

    #[on(poke)]
    fn poked(&mut self, value: u32, cx: &mut Context) {
        note_call(&format!("poke({value})"), cx);
    }
}

#[test]
fn init_runs_once_before_the_first_time_advance() {
    let mut sim = Simulation::new(timer(0)).unwrap();
    assert_eq!(sim.next_time(), at(10));
    sim.run_until(at(15)).unwrap();
    assert_eq!(sim.next_time(), at(20));
    assert_eq!(notes(), ["10s output e=10s r=0s", "10s internal e=10s r=0s"]);
}

#[test]
fn input_is_told_the_elapsed_and_the_remaining_time() {
    let mut sim = Simulation::new(timer(0)).unwrap();
    sim.schedule(at(3), TimerInput::Poke(1)).unwrap();
    sim.schedule(at(7), TimerInput::Poke(2)).unwrap();
    sim.run_until(at(8)).unwrap();
    assert_eq!(notes(), ["3s poke(1) e=3s r=7s", "7s poke(2) e=4s r=6s"]);
    assert_eq!(sim.next_time(), at(17));
}

#[test]
fn an_initial_elapsed_time_reaches_back_before_the_start() {
    let mut sim = Simulation::new(timer(4)).unwrap();
    assert_eq!(sim.next_time(), at(6));
    sim.schedule(at(1), TimerInput::Poke(1)).unwrap();
    sim.run_until(at(2)).unwrap();
    assert_eq!(notes(), ["1s poke(1) e=5s r=5s"]);
    assert_eq!(Simulation::new(timer(10)).unwrap().next_time(), Time::ZERO);
}

#[derive(Model)]
#[input(poke: u32)]
struct Passive;

#[atomic]
impl Passive {
    #[on(poke)]
    fn poked(&mut self, _value: u32, cx: &mut Context) {
        note(format_args!("{} {}", cx.elapsed(), cx.remaining().is_finite()));
    }
}

#[test]
fn a_passive_model_knows_its_elapsed_time_too() {
    let mut sim = Simulation::builder(Passive).start(at(10)).build().unwrap();
    sim.schedule(at(12), PassiveInput::Poke(0)).unwrap();
    sim.schedule(at(17), PassiveInput::Poke(0)).unwrap();
    sim.run_until(at(20)).unwrap();
    assert_eq!(notes(), ["2s false", "5s false"]);
    assert_eq!(sim.events(), 0);
}

coupled! {
    struct Classic {
        components { source: Actor, timer: Timer }
        couplings { source.out -> timer.poke; }
    }
}

coupled! {
    #[parallel]
    struct Parallel {
        components { source: Actor, timer: Timer }
        couplings { source.out -> timer.poke; }
    }
}

fn timer_notes<M: Model<Base = Nanos>>(model: M) -> Vec<String> {
    Simulation::new(model).unwrap().run_until(at(11)).unwrap();
    notes().into_iter().filter(|note| !note.ends_with("source")).collect()
}

#[test]
fn under_classic_devs_a_due_receiver_is_interrupted_after_its_whole_time_advance() {
    let model = Classic { source: actor("source").sends(10, &[1, 2]), timer: timer(0) };
    assert_eq!(timer_notes(model), ["10s poke(1) e=10s r=0s", "10s poke(2) e=0s r=10s"]);
}

#[test]
fn under_parallel_devs_the_elapsed_time_goes_to_the_first_message_of_a_bag() {
    let model = Parallel { source: actor("source").sends(4, &[1, 2]), timer: timer(0) };
    assert_eq!(timer_notes(model), ["4s poke(1) e=4s r=6s", "4s poke(2) e=0s r=10s"]);
}

#[test]
fn the_default_confluent_transition_is_internal_then_external_with_no_time_elapsed() {
    let model = Parallel { source: actor("source").sends(10, &[1]), timer: timer(0) };
    assert_eq!(
        timer_notes(model),
        ["10s output e=10s r=0s", "10s internal e=10s r=0s", "10s poke(1) e=0s r=10s"]
    );
}

#[derive(Model)]
#[input(poke: u32)]
struct Bagged;

#[atomic]
impl Bagged {
    fn time_advance(&self) -> Duration {
        secs(10)
    }

    fn internal(&mut self) {
        note("internal");
    }

    fn external(&mut self, inbox: &BaggedInbox, cx: &mut Context) {
        note_call(&format!("external{:?}", inbox.poke), cx);
    }

    fn confluent(&mut self, inbox: &BaggedInbox, cx: &mut Context) {
        note_call(&format!("confluent{:?}", inbox.poke), cx);
    }
}

coupled! {
    #[parallel]
    struct Round {
        inputs { poke: u32 }
        components { bagged: Bagged }
        couplings { self.poke -> bagged.poke; }
    }
}

#[test]
fn a_models_own_confluent_transition_replaces_both_others() {
    let mut sim = Simulation::new(Round { bagged: Bagged }).unwrap();
    for (second, value) in [(10, 1), (10, 2), (13, 3)] {
        sim.schedule(at(second), RoundInput::Poke(value)).unwrap();
    }
    sim.run_until(at(24)).unwrap();
    assert_eq!(
        notes(),
        ["10s confluent[1, 2] e=10s r=0s", "13s external[3] e=3s r=7s", "internal"]
    );
    assert_eq!(sim.events(), 2);
}

#[test]
fn an_atomic_model_at_the_top_runs_under_classic_devs() {
    let mut sim = Simulation::new(Bagged).unwrap();
    sim.schedule(at(10), BaggedInput::Poke(1)).unwrap();
    sim.schedule(at(10), BaggedInput::Poke(2)).unwrap();
    sim.run_until(at(11)).unwrap();
    assert_eq!(notes(), ["10s external[1] e=10s r=0s", "10s external[2] e=0s r=10s"]);
}

/// The kernel keeps only what a model plainly asks of its context, so each of these hides the
/// question in another way.
#[test]
fn a_context_answers_however_it_is_reached() {
    fn ask(cx: &mut Context) {
        let draw = cx.rng().uniform();
        note(format_args!("{} {} {}", cx.elapsed(), cx.remaining(), draw < 1.0));
    }

    trait Ask {
        fn ask(&mut self);
    }

    impl Ask for Context<'_> {
        fn ask(&mut self) {
            ask(self);
        }
    }

    macro_rules! check {
        ($cx:ident => $body:expr) => {{
            #[derive(Model)]
            #[input(poke: u32)]
            struct Asker;

            #[atomic]
            impl Asker {
                fn time_advance(&self) -> Duration {
                    secs(10)
                }

                fn internal(&mut self) {}

                #[on(poke)]
                fn poked(&mut self, _value: u32, $cx: &mut Context) {
                    $body
                }
            }

            let mut sim = Simulation::new(Asker).unwrap();
            sim.schedule(at(13), AskerInput::Poke(0)).unwrap();
            sim.run_until(at(14)).unwrap();
            assert_eq!(notes(), ["3s 7s true"], stringify!($body));
        }};
    }

    check!(cx => ask(cx));
    check!(_context => _context.ask());
    check!(r#cx => ask(cx));
    check!(cx => [cx].into_iter().for_each(ask));
}
