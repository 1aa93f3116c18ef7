//! Generated code must not care what the names around it mean.

use ui_tests::{Generator, Sink};

use crate::run;

/// Every block and attribute, where the prelude's names mean something else.
#[allow(dead_code, non_snake_case, unreachable_pub)]
mod shadowed {
    use ::devs_core::{
        Context, Message, Model, atomic, coupled,
        time::{DenseTime, Duration},
    };

    struct Option;
    struct Result;
    struct Vec;
    struct String;
    struct Box;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    trait Default {}
    trait Clone {}
    trait Into {}
    trait Sized {}
    trait PartialEq {}
    mod core {}
    mod std {}
    mod devs_core {}

    #[derive(Message, ::core::clone::Clone)]
    pub enum Job {
        Empty,
        Numbered { number: u32 },
    }

    #[derive(Model)]
    #[input(job: T, lane[2]: u32)]
    #[output(done: T)]
    #[resolution(::devs_core::time::Millis)]
    pub struct Echo<T: Message> {
        #[parameter(default = 1)]
        delay: u64,
        #[initial(::std::vec::Vec::new())]
        #[watch]
        held: ::std::vec::Vec<T>,
    }

    #[atomic(handlers)]
    impl<T: Message> Echo<T> {
        #[on(job)]
        fn hold(&mut self, job: T, _: &mut Context) -> Duration {
            self.held.push(job);
            Duration::from_millis(self.delay)
        }

        #[on(lane)]
        fn ignore(&mut self, _: usize, _: u32, cx: &mut Context) -> Duration {
            cx.remaining()
        }

        fn planned(&mut self, out: &mut impl EchoOutbox<T>) -> Duration {
            out.done(self.held.remove(0));
            Duration::INFINITY
        }

        #[statistic]
        fn waiting(&self) -> usize {
            self.held.len()
        }
    }

    #[derive(Model)]
    struct Tank;

    #[atomic(update)]
    impl Tank {
        fn update(&mut self) -> DenseTime {
            DenseTime::INFINITY
        }
    }

    coupled! {
        pub struct Stage<T: Message> {
            parameters { delay: u64 = 2 }
            constants { twice: u64 = delay * 2 }
            inputs { job: T }
            outputs { done[2]: T }
            components { #[permit(unfed)] first: Echo<T> { delay }, #[permit(unfed)] rest: [Echo<T>; 2] { delay: twice } }
            couplings {
                self.job -> first.job;
                first.done -> rest[j].job for j in 0..rest.len() if j == 1;
                first.done -> rest[0].lane[1] via |_| 1u32;
                rest[*].done -> self.done[*];
            }
            select { [rest[1], first]; }
            statistics { waiting: usize = first.waiting }
            finalize { let _ = cx.now(); }
        }
    }
}

#[test]
fn the_preludes_names_are_shadowed() {
    use shadowed::{Job, Stage};

    devs_core::coupled! {
        struct Shop {
            components { generator: Generator, stage: Stage<Job>, sink: Sink }
            couplings {
                generator.job -> stage.job via |number| Job::Numbered { number };
                stage.done[1] -> sink.job via |job| match job {
                    Job::Empty => None,
                    Job::Numbered { number } => Some(number),
                };
            }
        }
    }
    assert_eq!(run::<Shop>().sink.jobs, [0, 1, 2]);
}

#[test]
fn a_model_comes_from_macro_rules() {
    macro_rules! fan {
        ($name:ident: $part:ident = $model:ty, $count:expr, $port:ident) => {
            devs_core::coupled! {
                struct $name {
                    components { generator: Generator, #[permit(unfed)] $part: [$model; $count] }
                    couplings { generator.job -> $part[j].$port for j in 1..$count; }
                }
            }
        };
    }
    fan!(Shop: sinks = Sink, 1 + 1, urgent);
    assert_eq!(run::<Shop>().sinks.map(|sink| sink.jobs.len()), [0, 3]);
}

#[test]
fn fields_are_named_like_what_the_macros_generate() {
    devs_core::coupled! {
        #[time_base(devs_core::time::Nanos)]
        struct Shop {
            parameters { time_base: u32 = 1, index: u32 = 2, message: u32 = 3, unconnected: u32 = 4 }
            components { source_1: Generator, target_1: Sink }
            couplings {
                source_1.job -> target_1.job via |job| job + time_base + index + message + unconnected;
            }
        }
    }
    assert_eq!(run::<Shop>().target_1.jobs, [10, 11, 12]);
}

#[test]
fn a_length_comes_from_a_module_named_like_a_parameter() {
    mod size {
        pub(super) const SINKS: usize = 2;
    }
    devs_core::coupled! {
        struct Shop {
            parameters { size: usize = 1 }
            components { generator: Generator, sinks: [Sink; size::SINKS] }
            couplings { generator.job -> sinks[size].job; }
        }
    }
    assert_eq!(run::<Shop>().sinks.map(|sink| sink.jobs.len()), [0, 3]);
}
