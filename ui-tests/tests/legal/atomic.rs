use devs_core::prelude::*;
use ui_tests::Generator;

use crate::{run, run_model};

#[test]
fn methods_with_names_near_the_simulators_own() {
    #[derive(Model, Default)]
    struct Clock(u32);

    #[atomic]
    impl Clock {
        fn time_advance(&self) -> Duration {
            self.interval()
        }

        fn internal(&mut self) {
            self.unit();
            Self::knit(self);
        }

        // These are called here.
        fn interval(&self) -> Duration {
            Duration::from_secs(1 + u64::from(self.0 > 100))
        }

        fn unit(&mut self) {
            self.0 += 1;
        }

        fn knit(&mut self) {
            self.0 += 10;
        }

        // These have other signatures.
        fn outputs(&self) -> u32 {
            self.0
        }

        fn emit(&self) {
            assert!(self.0 > 0);
        }

        fn planned(&self) -> Duration {
            self.interval()
        }

        fn update(&mut self, by: u32) -> u32 {
            self.0 + by
        }

        // This one is near a method that the impl has.
        fn internals(&mut self) {
            self.0 = 0;
        }
    }

    let mut clock = run::<Clock>();
    clock.emit();
    assert_eq!((clock.outputs(), clock.update(1), clock.planned().as_secs()), (33, 34, 1));
    clock.internals();
}

#[test]
fn a_passive_model_has_no_time_advance_and_may_ask_about_time() {
    #[derive(Model, Default)]
    #[input(job: u32)]
    struct Meter(Duration);

    #[atomic]
    impl Meter {
        #[on(job)]
        fn note(&mut self, _: u32, cx: &Context) {
            self.0 += cx.elapsed();
        }

        fn time_advanced(&self) -> bool {
            !self.0.is_zero()
        }
    }

    coupled! {
        struct Bench {
            components { generator: Generator, meter: Meter }
            couplings { generator.job -> meter.job; }
        }
    }
    let meter = run::<Bench>().meter;
    assert!(meter.time_advanced());
    assert_eq!(meter.0, Duration::from_secs(3));
}

#[test]
fn aliases_stand_for_the_model_the_message_the_index_and_the_context() {
    type Job = u32;
    type Lane = usize;
    type Cx<'a> = Context<'a>;
    type Small = Lanes<2>;

    #[derive(Model)]
    #[input(lane[N]: u32)]
    #[output(total: u32)]
    struct Lanes<const N: usize>([u32; N]);

    #[atomic(handlers)]
    impl Small {
        #[on(lane)]
        fn add(&mut self, lane: Lane, job: Job, cx: &mut Cx) -> Duration {
            self.0[lane] += job;
            cx.elapsed()
        }

        fn planned<O: LanesOutbox<2>>(&mut self, out: &mut O) -> Duration {
            out.total(self.0.iter().sum());
            Duration::INFINITY
        }
    }

    coupled! {
        struct Bench {
            components { generator: Generator, #[permit(unfed)] lanes: Small }
            couplings { generator.job -> lanes.lane[1]; }
        }
    }
    let bench = run_model(Bench { generator: Generator::default(), lanes: Lanes([0; 2]) });
    assert_eq!(bench.lanes.0, [0, 3]);
}
