//! The macros check a generic model on sample arguments, which must never get it refused.

use devs_core::prelude::*;
use ui_tests::{Generator, Relay, Sink};

use crate::{run, run_model};

#[test]
fn a_bound_that_no_sample_meets() {
    trait Wordy: Message {}
    impl Wordy for String {}

    coupled! {
        struct Line<T> where T: Wordy {
            inputs { job: T }
            outputs { done: T }
            components { relays: [Relay<T>; 2] }
            couplings {
                self.job -> relays[0].job;
                relays[0].done -> relays[1].job;
                relays[1].done -> self.done;
            }
        }

        struct Shop {
            components { generator: Generator, line: Line<String>, sink: Sink }
            couplings {
                generator.job -> line.job via |job| job.to_string();
                line.done -> sink.job via |text| text.parse::<u32>().ok();
            }
        }
    }
    assert_eq!(run::<Shop>().sink.jobs, [0, 1, 2]);
}

#[test]
fn a_length_that_the_sample_would_make_negative_and_a_lifetime() {
    #[derive(Model)]
    #[input(lane[N - 2]: T)]
    struct Inner<'a, T: Message + Into<u64>, const N: usize>(&'a mut Vec<T>);

    #[atomic]
    impl<T: Message + Into<u64>, const N: usize> Inner<'_, T, N> {
        #[on(lane)]
        fn keep(&mut self, _: usize, job: T) {
            self.0.push(job);
        }
    }

    coupled! {
        struct Shop<'a, T: Message + Into<u64> + From<u32>, const N: usize> {
            components { generator: Generator, #[permit(unfed)] inner: Inner<'a, T, N> }
            couplings { generator.job -> inner.lane[2]; }
        }
    }
    let mut kept = Vec::new();
    let _ = run_model(Shop::<u32, 5> { generator: Generator::default(), inner: Inner(&mut kept) });
    assert_eq!(kept, [0, 1, 2]);
}

#[test]
fn a_resolution_finer_than_the_sample_time_base() {
    #[derive(Model, Default)]
    #[time_base(B)]
    #[resolution(Picos)]
    struct Gate<B: TimeBase>(TimeIn<B>);

    #[atomic]
    impl<B: TimeBase> Gate<B> {
        fn finalize(&mut self, cx: &mut Context<B>) {
            self.0 = cx.now();
        }
    }

    coupled! {
        #[time_base(B)]
        #[permit(unconnected)]
        struct Chip<B: TimeBase> {
            components { gate: Gate<B> }
        }

        #[time_base(Femtos)]
        #[permit(unconnected)]
        struct Board {
            components { chip: Chip<Femtos> }
        }
    }
    let mut simulation = Simulation::new(Board { chip: Chip { gate: Gate::default() } }).unwrap();
    let _ = simulation.run_until(TimeIn::from_ticks(7)).unwrap();
    simulation.finish().unwrap();
    assert_eq!(simulation.model().chip.gate.0.ticks(), 7);
}

#[test]
fn a_model_as_an_argument_beside_a_generic_component() {
    coupled! {
        struct Fed<M: Model, T: Message + From<u32>> {
            components { generator: Generator, relay: Relay<T>, inner: M }
            couplings {
                generator.job -> relay.job;
                relay.done -> inner.job;
            }
        }

        struct Shop {
            components { #[permit(unconnected)] fed: Fed<Sink, u32> }
        }
    }
    assert_eq!(run::<Shop>().fed.inner.jobs, [0, 1, 2]);
}

#[test]
fn borrowed_text_as_state_and_a_boxed_closure_as_a_parameter() {
    #[derive(Model)]
    struct Sign<'a> {
        #[parameter(default = Box::new(|count| count + 1))]
        next: Box<dyn Fn(u8) -> u8>,
        text: std::borrow::Cow<'a, str>,
    }

    #[atomic]
    impl Sign<'_> {}

    let sign: Sign = run();
    assert_eq!(((sign.next)(1), &*sign.text), (2, ""));
}
