//! Ordinary Rust that `#[atomic]` must not misread.

use devs_core::{
    Construct, Context as Ctx, Model, Simulation, atomic, construction_stream, coupled,
    time::{Duration, Time},
};

const SLOW: Duration = Duration::from_secs(2);

macro_rules! wait_if {
    ($condition:expr) => {
        if $condition {
            return SLOW;
        }
    };
}

/// A model that is busy at first must fire once, after two seconds.
macro_rules! waits {
    ($test:ident, |$this:ident| $body:block) => {
        #[test]
        fn $test() {
            #[derive(Model)]
            struct Waiter(Option<bool>);

            #[atomic]
            impl Waiter {
                fn time_advance(&$this) -> Duration $body

                fn internal(&mut self) {
                    self.0 = None;
                }
            }
            let mut sim = Simulation::new(Waiter(Some(true))).unwrap();
            assert_eq!([sim.step().unwrap(), sim.step().unwrap()], [Some(Time::ZERO + SLOW), None]);
        }
    };
}

waits!(a_return_in_a_closure, |self| {
    self.0.map_or(Duration::INFINITY, |is_big| {
        if is_big {
            return SLOW;
        }
        Duration::ZERO
    })
});

waits!(a_return_in_a_macro, |self| {
    wait_if!(self.0.is_some());
    Duration::INFINITY
});

waits!(a_last_block_that_is_configured_out, |self| {
    if self.0.is_none() {
        return Duration::INFINITY;
    }
    #[cfg(test)]
    {
        SLOW
    }
    #[cfg(not(test))]
    {
        Duration::ZERO
    }
});

waits!(a_constant_named_zero, |self| {
    const ZERO: Duration = SLOW;
    if self.0.is_some() { ZERO } else { Duration::INFINITY }
});

#[test]
fn a_context_under_another_name_and_a_message_under_its_name() {
    #[derive(devs_core::Message, Clone)]
    struct Context(u64);

    #[derive(Model, Default)]
    #[input(task: Context, name[2]: &'static str)]
    #[output(waited: Duration)]
    struct Worker(Vec<u64>);

    #[atomic(handlers)]
    impl Worker {
        #[on(task)]
        fn task(&mut self, task: Context, c: &Ctx) -> Duration {
            self.0.extend([task.0, c.elapsed().as_secs()]);
            SLOW
        }

        #[on(name)]
        fn name(&mut self, _lane: usize, _name: &str, c: &Ctx) -> Duration {
            c.remaining()
        }

        fn planned(&mut self, out: &mut impl WorkerOutbox, c: &Ctx) -> Duration {
            out.waited(c.elapsed());
            Duration::INFINITY
        }

        #[statistic]
        fn idle(&self, c: &Ctx) -> Duration {
            c.elapsed()
        }
    }

    #[derive(Model)]
    #[input(job: u32)]
    struct Bagged;

    #[atomic]
    impl Bagged {
        fn external(&mut self, _: &Ctx, _: &BaggedInbox) {}
    }

    let _ = Simulation::new(Bagged).unwrap();
    let mut sim = Simulation::new(Worker::default()).unwrap();
    sim.schedule(Time::from_secs(3), WorkerInput::Task(Context(7))).unwrap();
    sim.schedule(Time::from_secs(4), WorkerInput::Name(1, "a")).unwrap();
    let mut sent = Vec::new();
    let _ = sim.run_until_with(Time::from_secs(9), |_, output| sent.push(output)).unwrap();
    assert_eq!(sent, [WorkerOutput::Waited(Duration::from_secs(1))]);
    assert_eq!((&sim.model().0, sim.statistics().unwrap().idle.as_secs()), (&vec![7, 3], 4));
}

#[test]
fn a_cycle_through_an_input_that_never_makes_the_model_send_is_no_loop() {
    #[derive(Model, Default)]
    #[input(start: (), reply: u32)]
    #[output(ask: u32)]
    struct Client(Vec<u32>);

    #[atomic(handlers)]
    impl Client {
        #[on(start)]
        fn start(&mut self, (): ()) -> Duration {
            Duration::ZERO
        }

        #[on(reply)]
        fn reply(&mut self, reply: u32) -> Duration {
            self.0.push(reply);
            Duration::INFINITY
        }

        fn planned(&mut self, out: &mut impl ClientOutbox) -> Duration {
            out.ask(5);
            Duration::INFINITY
        }
    }

    coupled! {
        struct Pair {
            inputs { start: () }
            components { client: Client, echo: ui_tests::Relay }
            couplings {
                self.start -> client.start;
                client.ask -> echo.job;
                echo.done -> client.reply;
            }
        }
    }
    let mut sim = Simulation::new(Pair::construct((), &mut construction_stream(0, 0))).unwrap();
    sim.schedule(Time::ZERO, PairInput::Start(())).unwrap();
    let _ = sim.run_until(Time::INFINITY).unwrap();
    assert_eq!(sim.model().client.0, [5]);
}
