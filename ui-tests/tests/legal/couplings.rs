use devs_core::prelude::*;
use ui_tests::{Generator, Printer, Router, Server, Sink};

use crate::{run, run_model};

#[test]
fn one_element_feeds_another() {
    const LAST: usize = 2;
    coupled! {
        struct Line {
            components { generator: Generator, servers: [Server; LAST + 1], sink: Sink }
            couplings {
                generator.job -> servers[0].job;
                servers[0].done -> servers[1].job;
                servers[i].done -> servers[i + 1].job if i == LAST - 1;
                servers[LAST].done -> sink.job;
            }
        }
    }
    assert_eq!(run::<Line>().sink.jobs, [0, 1, 2]);
}

#[test]
fn a_condition_keeps_an_index_in_range() {
    const SPARES: usize = 0;
    coupled! {
        struct Shop {
            components { generator: Generator, sinks: [Sink; 1] }
            couplings {
                generator.job -> sinks[0].job;
                generator.job -> sinks[SPARES + 1].job if sinks.len() > 1;
            }
        }
    }
    assert_eq!(run::<Shop>().sinks[0].jobs, [0, 1, 2]);
}

#[test]
fn one_output_reaches_two_components_or_two_elements() {
    coupled! {
        struct Shop {
            components { generator: Generator, sink: Sink, #[permit(unfed)] sinks: [Sink; 2] }
            couplings {
                generator.job -> sink.job;
                generator.job -> sinks[0].job;
                generator.job -> sinks[1].urgent;
            }
        }
    }
    let Shop { sink, sinks: [first, second], .. } = run();
    assert_eq!([sink.jobs, first.jobs, second.jobs], [[0, 1, 2]; 3]);
}

#[test]
fn two_ports_of_one_array_reach_one_component() {
    coupled! {
        struct Shop {
            components { generator: Generator, router: Router, sink: Sink }
            couplings {
                generator.job -> router.job;
                router.to[0] -> sink.job;
                router.to[1] -> sink.urgent;
                router.to[3] -> sink.job;
            }
            select { [router, generator]; }
        }
    }
    assert_eq!(run::<Shop>().sink.jobs, [0, 1]);
}

#[test]
fn a_permitted_repeat_follows_input_port_order() {
    coupled! {
        struct Shop {
            components { generator: Generator, sink: Sink }
            couplings {
                generator.job -> sink.urgent via |job| job + 10;
                #[permit(repeated_delivery)]
                generator.job -> sink.job;
            }
        }
    }
    assert_eq!(run::<Shop>().sink.jobs, [0, 10, 1, 11, 2, 12]);
}

#[test]
fn parallel_devs_delivers_twice() {
    coupled! {
        #[parallel]
        struct Shop {
            components { generator: Generator, sink: Sink }
            couplings {
                generator.job -> sink.job;
                generator.job -> sink.urgent;
            }
        }
    }
    assert_eq!(run::<Shop>().sink.jobs, [0, 0, 1, 1, 2, 2]);
}

#[test]
fn payloads_widen_or_go_through_via() {
    coupled! {
        struct Shop {
            inputs { small: u8 }
            outputs { wide: u64, text: String }
            components { generator: Generator, sink: Sink, printer: Printer }
            couplings {
                self.small -> sink.urgent;
                generator.job -> self.wide;
                generator.job -> self.text via |_| "job";
                generator.job -> printer.line via |job| job.to_string();
                generator.job -> sink.job via |job| job.checked_sub(1);
            }
        }
    }
    assert_eq!(run::<Shop>().sink.jobs, [0, 1]);
}

#[test]
fn needless_select_rules_stand() {
    coupled! {
        struct Shop {
            components { fast: Generator, slow: Generator, spare: Generator, sink: Sink }
            couplings {
                fast.job -> sink.job;
                slow.job -> sink.job via |job| job + 10;
                spare.job -> sink.job via |job| job + 20;
            }
            select {
                [slow, fast, spare];
                [spare, fast];
                [slow];
                [fast];
            }
        }
    }
    assert_eq!(run::<Shop>().sink.jobs[..3], [10, 20, 0]);
}

#[test]
fn the_warning_about_an_unconnected_component_can_be_silenced() {
    coupled! {
        struct One {
            components { #[permit(unconnected)] sink: Sink }
        }

        #[permit(unconnected)]
        struct All {
            components { one: One, generator: Generator }
        }
    }
    assert!(run::<All>().one.sink.jobs.is_empty());
}

#[test]
fn a_struct_literal_gives_a_parameter_that_has_no_default() {
    coupled! {
        struct Stage {
            parameters { first: u32 }
            inputs { job: u32 }
            components { sink: Sink }
            couplings { self.job -> sink.job via |job| job + first; }
        }

        struct Shop {
            components { generator: Generator, stage: Stage }
            couplings { generator.job -> stage.job; }
        }
    }
    let stage = Stage { first: 7, sink: Sink::default() };
    let shop = run_model(Shop { generator: Generator::default(), stage });
    assert_eq!(shop.stage.sink.jobs, [7, 8, 9]);
}

#[test]
fn one_name_serves_an_input_an_output_and_a_component() {
    coupled! {
        struct Stage {
            inputs { job: u32, in: u32 }
            outputs { job: u32, r#type: u32 }
            components { job: Server, r#loop: Server }
            couplings {
                self.job -> job.job;
                job.done -> self.job;
                self.r#in -> loop.job;
                r#loop.done -> self.type;
            }
        }

        struct Shop {
            components { generator: Generator, #[permit(unfed)] stage: Stage, sink: Sink }
            couplings {
                generator.job -> stage.job;
                stage.job -> sink.job;
            }
        }
    }
    assert_eq!(run::<Shop>().sink.jobs, [0, 1, 2]);
}
