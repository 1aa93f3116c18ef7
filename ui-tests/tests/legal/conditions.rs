//! `cfg(test)` holds here, and `cfg(not(test))` does not.

use devs_core::prelude::*;
use ui_tests::{Generator, Server, Sink};

use crate::run;

coupled! {
    #[cfg(not(test))]
    struct Shop { components { missing: Missing } }

    #[cfg(test)]
    #[cfg_attr(test, permit(unconnected))]
    #[cfg_attr(not(test), parallel)]
    struct Shop {
        parameters {
            #[cfg(test)] step: u32 = 10,
            #[cfg(not(test))] step: Missing = 20,
        }
        constants { #[cfg(any())] missing: Missing = 0 }
        inputs { #[cfg(not(test))] missing: Missing }
        outputs {
            /// Either kind.
            #[cfg(not(test))] job: String,
            #[cfg(test)] job: u32,
        }
        components {
            generator: Generator,
            server: Server { #[cfg(not(test))] service: Duration::INFINITY },
            #[cfg(not(test))] probe: Missing,
            #[cfg_attr(test, cfg(any()))] other: Missing,
            #[cfg(test)] sink: Sink,
            spare: Sink,
        }
        couplings {
            generator.job -> server.job;
            #[cfg(not(test))] generator.job -> probe.job;
            #[cfg(test)] server.done -> sink.job via |job| job + step;
            #[cfg_attr(all(test, true), permit(repeated_delivery), doc = "Both ports.")]
            server.done -> sink.urgent;
            server.done -> self.job;
        }
        select {
            #[cfg(not(test))] [probe, generator];
            #[cfg(test)] [server, generator];
        }
        statistics {
            #[cfg(not(test))] count: Missing = probe.count,
            #[cfg(test)] count: usize = sink.count,
        }
        #[cfg(not(test))]
        finalize { missing() }
    }
}

#[test]
fn only_the_entries_whose_conditions_hold_are_there() {
    assert_eq!(run::<Shop>().sink.jobs, [10, 0, 11, 1, 12, 2]);
}

#[test]
fn a_condition_may_come_from_a_macro() {
    macro_rules! shop {
        ($(#[$condition:meta] $sink:ident),*) => {
            coupled! {
                struct Shop {
                    components { generator: Generator, $(#[$condition] $sink: Sink),* }
                    couplings { $(#[$condition] generator.job -> $sink.job;)* }
                }
            }
        };
    }
    shop!(
        #[cfg(test)]
        kept,
        #[cfg(not(test))]
        lost
    );
    let Shop { generator: _, kept } = run();
    assert_eq!(kept.jobs, [0, 1, 2]);
}
