//! Which error a step gives when several models go wrong in it. An observer must not change that.

use devs_core::{
    Error, ErrorKind,
    observe::{Observer, State, Transition, TransitionEvent},
    prelude::*,
};

use crate::support::*;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Mishap {
    #[default]
    None,
    Fail,
    Panic,
    Overflow,
}

impl Mishap {
    const ALL: [Self; 4] = [Self::None, Self::Fail, Self::Panic, Self::Overflow];

    /// Goes wrong in this way, and returns a time advance.
    fn happen(self, cx: &mut Context) -> Duration {
        match self {
            Self::None => {}
            Self::Fail => cx.fail("failed"),
            Self::Panic => std::panic::resume_unwind(Box::new("panicked")),
            Self::Overflow => return Duration::from_ticks(u64::MAX - 1),
        }
        Duration::INFINITY
    }

    fn kind(self) -> ErrorKind {
        match self {
            Self::Panic => ErrorKind::Panic,
            Self::Overflow => ErrorKind::Time,
            _ => ErrorKind::Failed,
        }
    }
}

/// Sends at one second, and then has its mishap.
#[derive(Model)]
#[output(out: u32)]
struct Sender(Mishap, Duration);

#[atomic]
impl Sender {
    fn time_advance(&self) -> Duration {
        self.1
    }

    fn output(&self, out: &mut impl SenderOutbox) {
        out.out(0);
    }

    fn internal(&mut self, cx: &mut Context) {
        self.1 = self.0.happen(cx);
    }
}

#[derive(Model)]
#[input(job: u32)]
struct Receiver(Mishap);

#[atomic(handlers)]
impl Receiver {
    #[on(job)]
    fn take(&mut self, _: u32, cx: &mut Context) -> Duration {
        self.0.happen(cx)
    }

    fn planned(&mut self) -> Duration {
        Duration::INFINITY
    }
}

/// Counts the transitions after the start.
struct Counter(usize);

impl Observer for Counter {
    fn transition(&mut self, event: TransitionEvent, _: &dyn State) {
        self.0 += usize::from(event.kind != Transition::Initial);
    }
}

fn error_of<O: Observer>(model: impl Model<Base = Nanos>, observer: O) -> (Option<Error>, O) {
    let mut sim = Simulation::builder(model).observer(observer).build().unwrap();
    (sim.run_until(at(9)).err(), sim.into_observer())
}

macro_rules! failures {
    ($module:ident $(#[$formalism:meta])?) => {
        mod $module {
            use super::*;

            coupled! {
                $(#[$formalism])?
                struct Fork {
                    components { early: Receiver, sender: Sender, late: Receiver }
                    couplings { sender.out -> early.job; sender.out -> late.job; }
                }
            }

            fn fork([early, sender, late]: [Mishap; 3]) -> Fork {
                Fork { early: Receiver(early), sender: Sender(sender, secs(1)), late: Receiver(late) }
            }

            #[test]
            fn an_observer_does_not_change_the_error() {
                for case in 0..64 {
                    let mishaps = [1, 4, 16].map(|place| Mishap::ALL[case / place % 4]);
                    let (bare, observed) = (error_of(fork(mishaps), ()), error_of(fork(mishaps), Counter(0)));
                    assert_eq!(bare.0.is_some(), case > 0);
                    assert_eq!(bare.0, observed.0, "{mishaps:?}");
                }
            }

            #[test]
            fn a_panic_comes_first_then_a_due_model_then_the_order_of_declaration() {
                use Mishap::{Fail, None, Overflow, Panic};
                for (mishaps, path, cause) in [
                    ([Fail, Fail, Panic], "late", Panic),
                    ([Fail, Panic, Fail], "sender", Panic),
                    ([Fail, Fail, Fail], "sender", Fail),
                    ([Overflow, None, Fail], "early", Overflow),
                ] {
                    assert_error(&error_of(fork(mishaps), ()).0.unwrap(), cause.kind(), at(1), path);
                }
            }

            #[test]
            fn an_observer_hears_nothing_after_a_panic() {
                let model = fork([Mishap::None, Mishap::Panic, Mishap::None]);
                assert_eq!(error_of(model, Counter(0)).1.0, 0);
            }
        }
    };
}

failures!(classic);
failures!(parallel #[parallel]);

#[test]
fn a_model_whose_plan_is_refused_fires_once_in_its_round() {
    #[derive(Model, Default)]
    struct Overflowing {
        fired: u32,
    }

    #[atomic]
    impl Overflowing {
        fn time_advance(&self) -> Duration {
            if self.fired == 0 { secs(1) } else { Duration::from_ticks(u64::MAX - 1) }
        }

        fn internal(&mut self) {
            self.fired += 1;
        }
    }

    coupled! {
        #[parallel]
        #[derive(Default)]
        #[permit(unconnected)]
        struct Alone {
            components { model: Overflowing }
        }
    }

    let mut sim = Simulation::new(Alone::default()).unwrap();
    assert_eq!(sim.run_until(at(2)).unwrap_err().kind(), ErrorKind::Time);
    assert_eq!(sim.model().model.fired, 1);
}
