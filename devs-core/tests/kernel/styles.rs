//! Models in the handler and update styles, and super-dense time.

use devs_core::{ErrorKind, prelude::*};

use crate::support::*;

/// Sends what it has gathered, five seconds after the first item.
#[derive(Model, Default)]
#[input(item: u32)]
#[output(item_out: u32)]
struct Batcher {
    items: Vec<u32>,
}

#[atomic(handlers)]
impl Batcher {
    fn initialize(&mut self) -> Duration {
        Duration::INFINITY
    }

    #[on(item)]
    fn gather(&mut self, item: u32, cx: &mut Context) -> Duration {
        note(format_args!("{} gather({item}) e={}", cx.now(), cx.elapsed()));
        self.items.push(item);
        cx.remaining().min(secs(5))
    }

    fn planned(&mut self, out: &mut impl BatcherOutbox, cx: &mut Context) -> Duration {
        note(format_args!("{} planned e={}", cx.now(), cx.elapsed()));
        self.items.drain(..).for_each(|item| out.item_out(item));
        Duration::INFINITY
    }
}

coupled! {
    struct Classic {
        inputs { item: u32 }
        components { batcher: Batcher, xs: Vec<Actor> }
        couplings { self.item -> batcher.item; batcher.item_out -> xs[*].a; }
    }
}

#[test]
fn a_planned_handler_delivers_each_message_before_the_next() {
    let mut sim = Simulation::new(Classic { batcher: Batcher::default(), xs: actors(2) }).unwrap();
    sim.schedule(at(1), ClassicInput::Item(1)).unwrap();
    sim.schedule(at(3), ClassicInput::Item(2)).unwrap();
    sim.run_until(at(10)).unwrap();
    let batcher = ["1s gather(1) e=1s", "3s gather(2) e=2s", "6s planned e=3s"];
    let receivers = ["6s x0.a=1", "6s x1.a=1", "6s x0.a=2", "6s x1.a=2"];
    assert_eq!(notes(), [&batcher[..], &receivers].concat());
}

coupled! {
    #[parallel]
    struct Parallel {
        inputs { item: u32 }
        components { batcher: Batcher, x: Actor }
        couplings { self.item -> batcher.item; batcher.item_out -> x.a; }
    }
}

#[test]
fn under_parallel_devs_a_bag_follows_the_planned_handler_in_one_transition() {
    let mut sim = Simulation::new(Parallel { batcher: Batcher::default(), x: actor("x") }).unwrap();
    sim.schedule(at(1), ParallelInput::Item(1)).unwrap();
    sim.schedule(at(6), ParallelInput::Item(2)).unwrap();
    sim.run_until(at(7)).unwrap();
    let (receiver, batcher): (Vec<_>, Vec<_>) =
        notes().into_iter().partition(|it| it.contains("x.a"));
    assert_eq!(batcher, ["1s gather(1) e=1s", "6s planned e=5s", "6s gather(2) e=0s"]);
    assert_eq!(receiver, ["6s x.a=1"]);
    assert_eq!((sim.events(), sim.next_time()), (1, at(11)));
}

fn instant(second: u64, counter: u64) -> DenseTime {
    DenseTime::new(at(second), counter)
}

fn note_instant(name: &str, cx: &Context) {
    let now = cx.instant();
    note(format_args!("({},{}) {name}", now.real().as_secs(), now.counter()));
}

/// Answers each number above zero with the one below it, and wakes at the given instants.
#[derive(Model)]
#[input(number: u32)]
#[output(lower: u32)]
struct Countdown {
    name: &'static str,
    opening: Vec<u32>,
    wakes: Vec<DenseTime>,
}

fn countdown(name: &'static str, opening: &[u32], wakes: &[DenseTime]) -> Countdown {
    Countdown { name, opening: opening.to_vec(), wakes: wakes.iter().rev().copied().collect() }
}

#[atomic(update)]
impl Countdown {
    fn initialize(&mut self, out: &mut impl CountdownOutbox) -> DenseTime {
        self.opening.iter().for_each(|&number| out.lower(number));
        self.wakes.pop().unwrap_or(DenseTime::INFINITY)
    }

    fn update(
        &mut self,
        inbox: &CountdownInbox,
        out: &mut impl CountdownOutbox,
        cx: &mut Context,
    ) -> DenseTime {
        note_instant(&format!("{}{:?}", self.name, inbox.number), cx);
        inbox.number.iter().filter(|&&number| number > 0).for_each(|number| out.lower(number - 1));
        self.wakes.pop().unwrap_or(DenseTime::INFINITY)
    }
}

coupled! {
    #[super_dense]
    struct Rally {
        inputs { serve: u32 }
        components { ping: Countdown, pong: Countdown }
        couplings {
            self.serve -> ping.number;
            ping.lower -> pong.number;
            pong.lower -> ping.number;
        }
    }
}

#[test]
fn what_is_sent_at_one_instant_arrives_in_one_update_at_the_next() {
    let rally = Rally { ping: countdown("ping", &[2, 1], &[]), pong: countdown("pong", &[], &[]) };
    assert_eq!(notes_of(rally), ["(0,1) pong[2, 1]", "(0,2) ping[1, 0]", "(0,3) pong[0]"]);
}

#[test]
fn an_input_counts_as_sent_at_its_instant() {
    let rally = Rally { ping: countdown("ping", &[], &[]), pong: countdown("pong", &[], &[]) };
    let mut sim = Simulation::new(rally).unwrap();
    sim.schedule(at(1), RallyInput::Serve(0)).unwrap();
    sim.schedule_dense(instant(1, 10), RallyInput::Serve(1)).unwrap();
    sim.run_until(at(2)).unwrap();
    assert_eq!(notes(), ["(1,1) ping[0]", "(1,11) ping[1]", "(1,12) pong[0]"]);
}

#[test]
fn updates_run_in_the_order_of_their_instants() {
    let ping = countdown("ping", &[], &[instant(1, 5), instant(2, 0)]);
    let pong = countdown("pong", &[], &[instant(1, 2), instant(1, 5)]);
    assert_eq!(
        notes_of(Rally { ping, pong }),
        ["(1,2) pong[]", "(1,5) ping[]", "(1,5) pong[]", "(2,0) ping[]"]
    );
}

#[test]
fn returning_an_instant_that_is_not_later_is_an_error() {
    let pong = countdown("pong", &[], &[instant(3, 1), instant(3, 1)]);
    let mut sim = Simulation::new(Rally { ping: countdown("ping", &[], &[]), pong }).unwrap();
    assert_error(&sim.run_until(at(9)).unwrap_err(), ErrorKind::Time, at(3), "pong");

    let ping = countdown("ping", &[], &[instant(0, 0)]);
    let error = refusal(Rally { ping, pong: countdown("pong", &[], &[]) });
    assert_error(&error, ErrorKind::Time, at(0), "ping");
}

/// Holds a job for a super-dense span.
#[derive(Model)]
#[input(job: u32)]
#[output(done: u32)]
struct Hold {
    span: DenseDuration,
    busy: bool,
}

#[atomic]
impl Hold {
    fn time_advance(&self) -> DenseDuration {
        if self.busy { self.span } else { DenseDuration::INFINITY }
    }

    fn output(&self, out: &mut impl HoldOutbox) {
        out.done(0);
    }

    fn internal(&mut self) {
        self.busy = false;
    }

    #[on(job)]
    fn start(&mut self, _job: u32, cx: &mut Context) {
        let elapsed = cx.dense_elapsed();
        note(format_args!("e=({},{})", elapsed.real().as_secs(), elapsed.counter()));
        self.busy = true;
    }
}

coupled! {
    #[super_dense]
    struct Mixed {
        inputs { job: u32 }
        components { hold: Hold, stage: Stage, ear: Countdown }
        couplings {
            self.job -> hold.job;
            hold.done -> ear.number;
            hold.done -> stage.job;
            stage.done -> ear.number;
        }
    }
}

/// As in Table 1 of Nutaro's paper on super-dense time: a job sent at (1,0) that takes (0,1)
/// leaves at (1,2), the server is idle from (1,3), and at (1,10) a span of (0,7) has elapsed.
#[test]
fn textbook_models_run_on_super_dense_time_beside_update_models() {
    let hold = Hold { span: DenseDuration::STEP, busy: false };
    let model = Mixed { hold, stage: stage(2), ear: countdown("ear", &[], &[]) };
    let mut sim = Simulation::new(model).unwrap();
    sim.schedule_dense(instant(1, 0), MixedInput::Job(0)).unwrap();
    sim.schedule_dense(instant(1, 10), MixedInput::Job(0)).unwrap();
    sim.run_until(at(9)).unwrap();
    assert_eq!(notes(), ["e=(1,0)", "(1,3) ear[0]", "e=(0,7)", "(1,13) ear[0]", "(3,1) ear[1]"]);
}
