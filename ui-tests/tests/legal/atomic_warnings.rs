//! Atomic models that get no warning, because they are right or have a permit.

use devs_core::prelude::*;

use crate::run;

const NEVER: Duration = Duration::INFINITY;

#[test]
fn a_model_without_planned_may_say_never_in_any_way() {
    #[derive(Model, Default)]
    #[input(a: u32, b: u32, c: u32, d: u32, e: u32)]
    struct Passive(u32);

    #[atomic(handlers)]
    impl Passive {
        const IDLE: Duration = NEVER;

        #[on(a)]
        fn a(&mut self, _: u32) -> Duration {
            NEVER
        }

        #[on(b)]
        fn b(&mut self, _: u32, cx: &mut Context) -> Duration {
            cx.remaining()
        }

        #[on(c)]
        fn c(&mut self, n: u32) -> Duration {
            self.add(n)
        }

        #[on(d)]
        fn d(&mut self, n: u32, cx: &mut Context) -> Duration {
            let left = cx.remaining();
            self.0 += n;
            left
        }

        #[on(e)]
        fn e(&mut self, _: u32) -> Duration {
            Duration::from_secs_f64(f64::INFINITY)
        }

        fn add(&mut self, n: u32) -> Duration {
            self.0 += n;
            Self::IDLE
        }
    }
    assert_eq!(run::<Passive>().0, 0);
}

#[test]
fn a_plan_may_name_a_constant_that_only_its_method_can_see() {
    trait Pace {
        const IDLE: Duration = NEVER;
    }

    impl Pace for () {}

    #[derive(Model, Default)]
    struct Generic;

    #[atomic(handlers)]
    impl Generic {
        fn initialize(&mut self) -> Duration {
            Self::idle::<()>()
        }

        fn idle<P: Pace>() -> Duration {
            P::IDLE
        }
    }

    #[derive(Model, Default)]
    struct Configured;

    #[atomic(handlers)]
    impl Configured {
        fn initialize(&mut self) -> Duration {
            #[cfg(doc)]
            return ABSENT;
            Self::idle()
        }

        #[cfg(doc)]
        fn idle() -> Duration {
            Duration::ZERO
        }

        #[cfg(not(doc))]
        fn idle() -> Duration {
            NEVER
        }
    }

    for next in [
        Simulation::new(Generic).unwrap().next_time(),
        Simulation::new(Configured).unwrap().next_time(),
    ] {
        assert_eq!(next, Time::INFINITY);
    }
}

#[test]
fn a_passive_model_may_spell_out_its_methods() {
    #[derive(Model, Default)]
    struct Rock;

    #[atomic]
    impl Rock {
        fn time_advance(&self) -> Duration {
            Duration::INFINITY
        }

        fn internal(&mut self) {
            unreachable!()
        }
    }
    let _ = run::<Rock>();
}

#[test]
fn a_default_may_agree_with_the_declared_values() {
    #[derive(Model, Default)]
    struct Derived {
        #[parameter]
        size: usize,
        #[parameter(default = 0.0)]
        rate: f64,
        #[initial(vec![0; size])]
        counts: Vec<u32>,
        #[initial(Duration::ZERO)]
        busy: Duration,
    }

    #[derive(Model)]
    struct Written {
        #[parameter(default = 3)]
        servers: usize,
    }

    impl Default for Written {
        fn default() -> Self {
            Self { servers: 3 }
        }
    }

    #[atomic]
    impl Derived {}

    #[atomic]
    impl Written {}

    assert_eq!(run::<Derived>().counts, Derived::default().counts);
    assert_eq!(run::<Written>().servers, Written::default().servers);
}

#[test]
fn each_warning_has_a_permit() {
    #[derive(Model, Default)]
    #[permit(never_fires, different_default)]
    struct Dormant<T: Default> {
        #[initial(1)]
        count: u32,
        spare: T,
    }

    #[atomic(handlers)]
    impl<T: Default> Dormant<T> {
        fn planned(&mut self) -> Duration {
            self.count += 1;
            NEVER
        }
    }

    #[derive(Model, Default)]
    struct Stopwatch;

    #[atomic(handlers)]
    #[permit(unused_plan)]
    impl Stopwatch {
        fn initialize(&mut self) -> Duration {
            Duration::from_secs(1)
        }
    }

    assert_eq!(run::<Dormant<u8>>().count, 1);
    let _ = run::<Stopwatch>();
}

#[test]
fn a_large_model_may_be_permitted() {
    #[derive(Model)]
    #[permit(too_large)]
    struct Memory([u8; 2_000_000]);

    #[atomic]
    impl Memory {}

    coupled! {
        #[permit(unconnected, too_large)]
        struct Rack { components { memories: [Memory; 2] } }
    }

    assert!(size_of::<Rack>() >= 4_000_000);
}

fn warmed_up<M: Model>(model: M) -> M {
    let mut simulation = Simulation::new(model).unwrap();
    simulation.end_warm_up().unwrap();
    simulation.into_model()
}

fn used() -> Tally {
    let mut tally = Tally::new();
    tally.add(1);
    tally
}

#[test]
fn a_type_parameter_that_is_reset_or_is_no_collector_gets_no_warning() {
    use devs_core::statistics::Collector;

    trait Observe {}
    impl Observe for Tally {}
    trait Measure: Collector {}
    impl Measure for Tally {}
    trait Policy {}
    impl Policy for char {}

    #[derive(Model)]
    struct Bounded<C: Measure>(C);

    #[atomic]
    impl<C: Measure> Bounded<C> {}

    #[derive(Model)]
    struct ByHand<C>(C);

    #[atomic]
    impl<C: Observe + Default> ByHand<C> {
        fn warm_up(&mut self) {
            self.0 = C::default();
        }
    }

    #[derive(Model)]
    struct Other<T, P>(T, P);

    #[atomic]
    impl<T: Clone, P: Policy> Other<T, P> {}

    assert_eq!(warmed_up(Bounded(used())).0.count(), 0);
    assert_eq!(warmed_up(ByHand(used())).0.count(), 0);
    assert_eq!(warmed_up(Other(7, 'a')).0, 7);
}

#[test]
fn a_reset_by_hand_is_seen_across_lines() {
    struct Desk(Tally);

    #[derive(Model)]
    struct Hall {
        desks: Vec<Desk>,
    }

    #[atomic]
    impl Hall {
        #[rustfmt::skip]
        fn warm_up(&mut self) {
            self
                .desks
                .fill_with(|| Desk(Tally::new()));
        }
    }

    assert_eq!(warmed_up(Hall { desks: vec![Desk(used())] }).desks[0].0.count(), 0);
}
