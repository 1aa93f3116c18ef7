//! The livelock limit counts zero delays in a row, however ties are ordered.

use devs_core::{ErrorKind, prelude::*};

use crate::support::*;

/// Waits for `first`, and then fires again without delay `repeats` times.
#[derive(Model, Clone)]
struct Burst {
    first: Option<Duration>,
    repeats: Option<u64>,
}

fn burst(second: u64, repeats: u64) -> Burst {
    Burst { first: Some(secs(second)), repeats: Some(repeats) }
}

#[atomic]
impl Burst {
    fn time_advance(&self) -> Duration {
        self.first.or(self.repeats.map(|_| Duration::ZERO)).unwrap_or(Duration::INFINITY)
    }

    fn internal(&mut self) {
        (self.first, self.repeats) = (None, self.repeats.and_then(|left| left.checked_sub(1)));
    }
}

coupled! {
    #[permit(unconnected)]
    struct Plain {
        components { a: Vec<Burst>, b: Vec<Burst> }
    }
}

coupled! {
    #[permit(unconnected)]
    struct Ruled {
        components { a: Vec<Burst>, b: Vec<Burst> }
        select { [b, a]; }
    }
}

/// The number of events, or `None` for a livelock. Running and stepping must agree.
fn events<M: Model<Base = Nanos>>(limit: u64, model: impl Fn() -> M) -> Option<u64> {
    let start = || Simulation::builder(model()).livelock_limit(limit).build().unwrap();
    let (mut whole, mut stepped) = (start(), start());
    let error = whole.run_until(Time::INFINITY).err();
    assert_eq!(error, std::iter::from_fn(|| stepped.step().transpose()).find_map(Result::err));
    assert_eq!(whole.events(), stepped.events());
    assert!(error.as_ref().is_none_or(|error| error.kind() == ErrorKind::Livelock));
    error.is_none().then(|| whole.events())
}

/// The events of the same two groups, with `a` first in a tie and with `b` first.
fn in_both_orders(limit: u64, a: &[Burst], b: &[Burst]) -> [Option<u64>; 2] {
    [
        events(limit, || Plain { a: a.into(), b: b.into() }),
        events(limit, || Ruled { a: a.into(), b: b.into() }),
    ]
}

// Below a thousand the kernel looks at every step, and above it only at the last thousand.
const LIMITS: [u64; 2] = [100, 1_500];

#[test]
fn any_number_of_models_may_tie() {
    for limit in LIMITS {
        for repeats in [0, 1] {
            let (few, many) = (vec![burst(1, repeats); 2], vec![burst(1, repeats); 2_000]);
            let all = Some(2_002 * (1 + repeats));
            assert_eq!(in_both_orders(limit, &few, &many), [all; 2]);
            assert_eq!(in_both_orders(limit, &many, &few), [all; 2]);
        }
    }
}

#[test]
fn ties_are_free_while_a_zero_delay_waits_behind_them() {
    coupled! {
        struct Gathering {
            components { clocks: Vec<Actor>, relay: Relay }
            couplings { clocks[*].out -> relay.job; }
        }
    }
    let clocks = vec![actor("clock").sends(1, &[0]); 2_000];
    for limit in LIMITS {
        let model = || Gathering { clocks: clocks.clone(), relay: Relay::default() };
        assert_eq!(events(limit, model), Some(2_001));
    }
}

#[test]
fn the_limit_is_exact_beside_a_tie() {
    let tied = [burst(1, 0), burst(1, 0)];
    for limit in LIMITS {
        for (repeats, expected) in [(limit, Some(limit + 3)), (limit + 1, None)] {
            let chain = [burst(1, repeats)];
            assert_eq!(in_both_orders(limit, &tied, &chain), [expected; 2]);
            assert_eq!(in_both_orders(limit, &chain, &tied), [expected; 2]);
        }
    }
}

#[test]
fn rounds_pay_alike_whether_they_are_chained_or_stepped() {
    coupled! {
        #[parallel]
        #[permit(unconnected)]
        struct Small {
            components { bursts: [Burst; 3] }
        }
    }
    coupled! {
        #[parallel]
        #[permit(unconnected)]
        struct Large {
            components { bursts: Vec<Burst> }
        }
    }
    let mut rng = devs_core::random::Stream::new(1, 0);
    for limit in LIMITS {
        // The longest burst ends alone, so the last round has one transition and the limit is exact.
        for zero_delays in [limit - 1, limit, limit + 1].repeat(4) {
            let (a, b) = (rng.below(limit / 4), rng.below(limit / 4));
            let mut bursts = [burst(1, a), burst(1, b), burst(1, zero_delays - a - b)];
            rng.shuffle(&mut bursts);
            let expected = (zero_delays <= limit).then_some(3 + zero_delays);
            assert_eq!(events(limit, || Small { bursts: bursts.clone() }), expected);
            assert_eq!(events(limit, || Large { bursts: bursts.to_vec() }), expected);
        }
        // Each time has a budget of its own.
        let bursts = || [1, 2, 3].map(|second| burst(second, limit));
        assert_eq!(events(limit, || Small { bursts: bursts() }), Some(3 + 3 * limit));
        assert_eq!(events(limit, || Large { bursts: bursts().into() }), Some(3 + 3 * limit));
    }
}

#[test]
fn a_livelock_does_not_name_a_chain_that_ended() {
    let model = Plain { a: vec![burst(1, 5)], b: vec![burst(1, u64::MAX)] };
    let mut sim = Simulation::builder(model).livelock_limit(50).build().unwrap();
    let error = sim.run_until(at(2)).unwrap_err();
    assert_error(&error, ErrorKind::Livelock, at(1), "b[0]");
    assert!(!error.message().contains("a[0]"), "{error}");
}

#[test]
fn a_super_dense_counter_after_a_real_delay_is_no_zero_delay() {
    #[derive(Model)]
    struct Once(DenseDuration);

    #[atomic]
    impl Once {
        fn time_advance(&self) -> DenseDuration {
            self.0
        }

        fn internal(&mut self) {
            self.0 = DenseDuration::INFINITY;
        }
    }

    coupled! {
        #[super_dense]
        #[permit(unconnected)]
        struct Staggered {
            components { timers: Vec<Once> }
        }
    }
    let after = |real| {
        move || Staggered {
            timers: (0..200).map(|counter| Once(DenseDuration::new(real, counter))).collect(),
        }
    };
    assert_eq!(events(100, after(secs(1))), Some(200));
    assert_eq!(events(100, after(Duration::ZERO)), None);
}
