use devs_core::prelude::*;
use ui_tests::{Generator, Relay, Server, Sink};

use crate::run;

/// Lets a job go round until it is 3.
fn again(job: u32) -> Option<u32> {
    (job < 3).then_some(job + 1)
}

coupled! {
    /// One way through takes no time, and the other does.
    struct TwoWays {
        inputs { fast: u32, slow: u32 }
        outputs { fast: u32, slow: u32 }
        components { relay: Relay, server: Server }
        couplings {
            self.fast -> relay.job;
            relay.done -> self.fast;
            self.slow -> server.job;
            server.done -> self.slow;
        }
    }

    /// Two ways through that never meet.
    struct TwoRelays {
        inputs { up: u32, down: u32 }
        outputs { up: u32, down: u32 }
        components { relays: [Relay; 2] }
        couplings {
            self.up -> relays[0].job;
            relays[0].done -> self.up;
            self.down -> relays[1].job;
            relays[1].done -> self.down;
        }
    }
}

#[test]
fn a_cycle_passes_a_delay_in_a_nested_model() {
    coupled! {
        struct Shop {
            components { generator: Generator, #[permit(unfed)] ways: TwoWays, relay: Relay, sink: Sink }
            couplings {
                generator.job -> relay.job;
                relay.done -> ways.slow via again;
                ways.slow -> relay.job;
                relay.done -> sink.job;
            }
        }
    }
    assert_eq!(run::<Shop>().sink.jobs, [0, 1, 2, 3, 1, 2, 3, 2, 3]);
}

#[test]
fn a_cycle_passes_two_unrelated_ports() {
    coupled! {
        struct Shop {
            components { generator: Generator, pair: TwoRelays, relay: Relay, sink: Sink }
            couplings {
                generator.job -> pair.up;
                pair.up -> relay.job;
                relay.done -> pair.down;
                pair.down -> sink.job;
            }
        }
    }
    assert_eq!(run::<Shop>().sink.jobs, [0, 1, 2]);
}

#[test]
fn a_chain_within_one_array_and_a_diamond_are_no_cycles() {
    coupled! {
        struct Shop {
            components { generator: Generator, relays: [Relay; 3], sink: Sink }
            couplings {
                generator.job -> relays[0].job;
                relays[0].done -> relays[1].job;
                relays[0].done -> relays[2].job;
                relays[1].done -> relays[2].job;
                relays[2].done -> sink.job;
            }
        }
    }
    assert_eq!(run::<Shop>().sink.jobs, [0, 1, 2]);
}

#[test]
fn a_loop_that_ends_is_permitted_also_below_another_model() {
    coupled! {
        #[permit(zero_delay_loop)]
        struct Ring {
            inputs { job: u32 }
            outputs { done: u32 }
            components { first: Relay, second: Relay }
            couplings {
                self.job -> first.job;
                first.done -> second.job via again;
                second.done -> first.job;
                second.done -> self.done;
            }
        }

        struct Shop {
            components { generator: Generator, ring: Ring, sink: Sink }
            couplings {
                generator.job -> ring.job;
                ring.done -> sink.job;
            }
        }
    }
    assert_eq!(run::<Shop>().sink.jobs, [1, 2, 3, 2, 3, 3]);
}

#[test]
fn a_model_that_only_sometimes_answers_at_once_is_not_instantaneous() {
    #[derive(Model, Default)]
    #[input(job: u32)]
    #[output(done: u32)]
    struct Moody(Option<u32>);

    #[atomic]
    impl Moody {
        fn time_advance(&self) -> Duration {
            match self.0 {
                None => Duration::INFINITY,
                Some(0) => Duration::ZERO,
                Some(_) => Duration::from_millis(1),
            }
        }

        fn output(&self, out: &mut impl MoodyOutbox) {
            out.done(self.0.unwrap());
        }

        fn internal(&mut self) {
            self.0 = None;
        }

        #[on(job)]
        fn hold(&mut self, job: u32) {
            self.0 = Some(job);
        }
    }

    coupled! {
        struct Shop {
            components { generator: Generator, moody: Moody, relay: Relay, sink: Sink }
            couplings {
                generator.job -> moody.job;
                moody.done -> relay.job via again;
                relay.done -> moody.job;
                relay.done -> sink.job;
            }
        }
    }
    assert_eq!(run::<Shop>().sink.jobs, [1, 2, 3, 2, 3, 3]);
}
