//! Handlers that take the outbox.

use devs_core::{ErrorKind, observe::Observer, prelude::*};

/// Confirms each order at once. An order `n` plans a delivery in `n` seconds; a query keeps the plan.
#[derive(Model, Clone, Default)]
#[input(order: u64, query: ())]
#[output(confirmed: u64, left: Duration, delivered: Duration)]
struct Shop;

#[atomic(handlers)]
impl Shop {
    #[on(order)]
    fn order(&mut self, seconds: u64, out: &mut impl ShopOutbox) -> Duration {
        out.confirmed(seconds);
        Duration::from_secs(seconds)
    }

    #[on(query)]
    fn query(&mut self, (): (), out: &mut impl ShopOutbox, cx: &mut Context) -> Duration {
        out.left(cx.remaining());
        cx.remaining()
    }

    fn planned(&mut self, out: &mut impl ShopOutbox, cx: &mut Context) -> Duration {
        out.delivered(cx.elapsed());
        Duration::INFINITY
    }

    #[statistic]
    fn left(&self, cx: &Context) -> Duration {
        cx.remaining()
    }
}

/// What a model sends before `end`, and its number of events.
fn outputs<M: Model<Base = Nanos, Output: std::fmt::Debug>>(
    model: M,
    observer: impl Observer,
    inputs: impl IntoIterator<Item = (u64, M::Input)>,
    end: Time,
) -> (Vec<String>, u64) {
    let mut sim = Simulation::builder(model).observer(observer).build().unwrap();
    for (time, input) in inputs {
        sim.schedule(Time::from_secs(time), input).unwrap();
    }
    let mut sent = Vec::new();
    sim.run_until_with(end, |time, output| sent.push(format!("{} {output:?}", time.as_secs())))
        .unwrap();
    (sent, sim.events())
}

struct Watcher;

impl Observer for Watcher {}

#[test]
fn a_reply_leaves_at_once_and_the_plan_stands() {
    let inputs = [(1, ShopInput::Order(5)), (1, ShopInput::Query(())), (3, ShopInput::Query(()))];
    let (sent, events) = outputs(Shop, (), inputs, Time::INFINITY);
    assert_eq!(sent, ["1 Confirmed(5)", "1 Left(5s)", "3 Left(3s)", "6 Delivered(3s)"]);
    assert_eq!(events, 3);
}

#[test]
fn a_plan_of_zero_shares_the_event_of_the_replies() {
    let (sent, events) = outputs(Shop, (), [(1, ShopInput::Order(0))], Time::INFINITY);
    assert_eq!(sent, ["1 Confirmed(0)", "1 Delivered(0s)"]);
    assert_eq!(events, 1);
}

#[test]
fn a_paused_run_shows_the_standing_plan_and_its_clone_has_the_replies() {
    let mut sim = Simulation::new(Shop).unwrap();
    sim.schedule(Time::ZERO, ShopInput::Order(5)).unwrap();
    sim.step().unwrap();
    assert_eq!((sim.events(), sim.statistics().unwrap().left), (0, Duration::from_secs(5)));
    let mut sent = Vec::new();
    sim.clone().run_until_with(Time::INFINITY, |_, output| sent.push(output)).unwrap();
    assert_eq!(sent, [ShopOutput::Confirmed(5), ShopOutput::Delivered(Duration::from_secs(5))]);
}

/// Replies to a whole bag, and plans so many super-dense steps ahead.
#[derive(Model, Default)]
#[input(steps: u64)]
#[output(heard: usize, fired: u64)]
struct Stepper;

#[atomic(handlers)]
impl Stepper {
    fn unplanned(&mut self, inbox: &StepperInbox, out: &mut impl StepperOutbox) -> DenseDuration {
        out.heard(inbox.steps.len());
        DenseDuration::new(Duration::ZERO, inbox.steps[0])
    }

    fn planned(&mut self, out: &mut impl StepperOutbox, cx: &mut Context) -> DenseDuration {
        out.fired(cx.instant().counter());
        DenseDuration::INFINITY
    }
}

#[test]
fn a_reply_does_not_move_a_super_dense_plan() {
    // The input takes effect at (0, 1), and a transition comes one step after the time advance.
    for steps in 0..4 {
        let inputs = [(0, StepperInput::Steps(steps)), (0, StepperInput::Steps(9))];
        let (sent, _) = outputs(Stepper, (), inputs, Time::INFINITY);
        assert_eq!(sent, ["0 Heard(2)".to_owned(), format!("0 Fired({})", 2 + steps)]);
    }
}

/// Arbitrary behaviour, whose every step depends on all that it has seen. Ties are common.
#[derive(Clone, Default)]
struct Whim(u64);

impl Whim {
    fn next(&mut self, seen: [Duration; 2], bound: u64) -> u64 {
        let mix = |hash: u64, value: u64| (hash ^ value).wrapping_mul(0x0100_0000_01b3) ^ 0x55;
        self.0 = seen.iter().map(|duration| duration.ticks()).fold(self.0 + 1, mix) >> 8;
        self.0 % bound
    }

    /// The replies to a job, and the plan.
    fn hear(&mut self, job: u64, elapsed: Duration, left: Duration) -> (Vec<u64>, Duration) {
        let replies = (0..self.next([elapsed, left], 3)).map(|number| job + number).collect();
        let plan = match self.next([Duration::from_ticks(job); 2], 6) {
            4 => Duration::INFINITY,
            5 => left,
            seconds => Duration::from_secs(seconds),
        };
        (replies, plan)
    }

    fn fire(&mut self, elapsed: Duration) -> (u64, Duration) {
        (self.next([elapsed; 2], 100), Duration::from_secs(1 + self.next([elapsed; 2], 2)))
    }
}

#[derive(Model, Default)]
#[input(job: u64)]
#[output(reply: u64, done: u64)]
struct Direct(Whim);

#[atomic(handlers)]
impl Direct {
    #[on(job)]
    fn job(&mut self, job: u64, out: &mut impl DirectOutbox, cx: &mut Context) -> Duration {
        let (replies, plan) = self.0.hear(job, cx.elapsed(), cx.remaining());
        replies.into_iter().for_each(|reply| out.reply(reply));
        plan
    }

    fn planned(&mut self, out: &mut impl DirectOutbox, cx: &mut Context) -> Duration {
        let (done, plan) = self.0.fire(cx.elapsed());
        out.done(done);
        plan
    }
}

/// The same model in plain DEVS, with a phase in which it replies.
#[derive(Model, Default)]
#[input(job: u64)]
#[output(reply: u64, done: u64)]
struct Phased {
    whim: Whim,
    replies: Vec<u64>,
    plan: Duration,
}

#[atomic(handlers)]
impl Phased {
    #[on(job)]
    fn job(&mut self, job: u64, cx: &mut Context) -> Duration {
        let left = if self.replies.is_empty() { cx.remaining() } else { self.plan };
        let (replies, plan) = self.whim.hear(job, cx.elapsed(), left);
        self.replies.extend(replies);
        self.plan = plan;
        if self.replies.is_empty() { plan } else { Duration::ZERO }
    }

    fn planned(&mut self, out: &mut impl PhasedOutbox, cx: &mut Context) -> Duration {
        let only_replies = !self.replies.is_empty() && !self.plan.is_zero();
        self.replies.drain(..).for_each(|reply| out.reply(reply));
        if only_replies {
            return self.plan;
        }
        let (done, plan) = self.whim.fire(cx.elapsed());
        out.done(done);
        plan
    }
}

macro_rules! agree {
    ($(#[$formalism:ident])? $test:ident) => {
        #[test]
        fn $test() {
            agree!(@ring $(#[$formalism])? A, Direct);
            agree!(@ring $(#[$formalism])? B, Phased);
            for seed in 0..200 {
                let mut rng = Stream::new(seed, 0);
                let jobs: Vec<_> = (0..12).map(|_| (rng.below(8), rng.below(100))).collect();
                let a = || jobs.iter().map(|&(time, job)| (time, AInput::Job(job)));
                let b = jobs.iter().map(|&(time, job)| (time, BInput::Job(job)));
                let end = Time::from_secs(12);
                let expected = outputs(B::default(), (), b, end);
                assert!(expected.0.len() > 5);
                assert_eq!(outputs(A::default(), (), a(), end), expected, "seed {seed}");
                assert_eq!(outputs(A::default(), Watcher, a(), end), expected, "seed {seed}");
            }
        }
    };
    (@ring $(#[$formalism:ident])? $ring:ident, $model:ident) => {
        coupled! {
            $(#[$formalism])?
            #[derive(Default)]
            struct $ring {
                inputs { job: u64 }
                outputs { reply: u64, done: u64 }
                components { early: $model, middle: $model, late: [$model; 2] }
                couplings {
                    self.job -> middle.job;
                    middle.reply -> early.job;
                    middle.reply -> late[0].job;
                    late[0].reply -> late[1].job;
                    early.done -> middle.job via |done: u64| (done < 40).then_some(done);
                    early.reply -> self.reply;
                    late[1].reply -> self.reply;
                    middle.done -> self.done;
                    late[*].done -> self.done;
                }
            }
        }
    };
}

agree!(replies_agree_with_an_explicit_phase_under_classic_devs);
agree!(
    #[parallel]
    replies_agree_with_an_explicit_phase_under_parallel_devs
);
agree!(
    #[super_dense]
    replies_agree_with_an_explicit_phase_on_super_dense_time
);

coupled! {
    struct Pair {
        parameters { by_reply: bool }
        components { desks: [Direct; 2] }
        couplings {
            desks[i].reply -> desks[1 - i].job if by_reply;
            desks[i].done -> desks[1 - i].job;
        }
    }
}

#[test]
fn build_refuses_a_computed_loop_of_replies_but_not_one_of_planned_events() {
    let build = |by_reply| Simulation::new(Pair { by_reply, desks: Default::default() });
    assert!(build(false).is_ok());
    let error = build(true).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Structure);
    assert!(error.to_string().contains("loop: desks[0] -> desks[1] -> desks[0];"), "{error}");
}
