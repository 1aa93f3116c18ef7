use devs_core::prelude::*;
use ui_tests::{Generator, Server, Sink, Valve};

use crate::run;

coupled! {
    struct Door {
        inputs { #[optional] extra: u32 }
        outputs { left: u32, right: u32, later: u32 }
        components { generator: Generator, server: Server }
        couplings {
            self.extra -> server.job;
            generator.job -> self.left;
            generator.job -> self.right;
            generator.job -> server.job;
            server.done -> self.later;
        }
    }
}

#[test]
fn copies_of_one_output_reach_different_models() {
    coupled! {
        struct Pair {
            inputs { first: u32, second: u32 }
            components { sinks: [Sink; 2] }
            couplings {
                self.first -> sinks[0].job;
                self.second -> sinks[1].job;
            }
        }

        struct Shop {
            components { doors: [Door; 2], pair: Pair, two_doors: Sink, two_times: Sink }
            couplings {
                doors[0].left -> pair.first;
                doors[0].right -> pair.second;
                doors[0].left -> two_doors.job;
                doors[1].right -> two_doors.job;
                doors[0].left -> two_times.job;
                doors[0].later -> two_times.job;
            }
        }
    }
    let Shop { pair, two_doors, two_times, .. } = run();
    assert_eq!(pair.sinks.map(|sink| sink.jobs), [[0, 1, 2]; 2]);
    assert_eq!([two_doors.jobs, two_times.jobs], [[0, 0, 1, 1, 2, 2]; 2]);
}

#[test]
fn a_repeat_across_levels_may_be_permitted() {
    coupled! {
        struct Shop {
            components { door: Door, sink: Sink }
            couplings {
                door.left -> sink.job;
                #[permit(repeated_delivery)]
                door.right -> sink.job;
            }
        }
    }
    assert_eq!(run::<Shop>().sink.jobs, [0, 0, 1, 1, 2, 2]);
}

#[test]
fn an_input_may_be_left_unfed() {
    coupled! {
        #[permit(unfed)]
        struct Back {
            inputs { job: u32 }
            components { valve: Valve }
            couplings { self.job -> valve.job; }
        }

        struct Shop {
            components { door: Door, back: Back, #[permit(unfed)] valve: Valve, sinks: [Sink; 2] }
            couplings {
                door.left -> back.job;
                door.left -> valve.job;
                door.left -> sinks[*].job;
                door.later -> sinks[1].urgent;
            }
        }
    }
    assert_eq!(run::<Shop>().sinks.map(|sink| sink.jobs.len()), [3, 6]);
}
