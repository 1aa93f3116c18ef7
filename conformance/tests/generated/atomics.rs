//! The atomic kinds as real models, in each way of taking input that the kernel tells apart.

use conformance::{
    machine::{Message, Reception},
    topology::Kind,
};
use devs_core::{
    prelude::*,
    time::{DurationIn, Nanos, TimeBase},
};

use crate::lab::{Lab, Probe, Probed, Socket};

/// The messages of an inbox's ports, each with the position of its port.
pub fn gather(ports: &[&[u64]]) -> Vec<Message> {
    let tagged =
        ports.iter().enumerate().map(|(port, values)| values.iter().map(move |&it| (port, it)));
    tagged.flatten().collect()
}

/// Declares a model that holds a probe.
macro_rules! declare {
    ($name:ident, [$($input:ident)*], [$($output:ident)*], $kinds:expr, $reception:ident, $lanes:expr) => {
        #[derive(Model)]
        $(#[input($input: u64)])*
        $(#[output($output: u64)])*
        pub struct $name(Probe);

        impl Probed for $name {
            fn new(lab: &mut Lab) -> Self {
                Self(lab.probe(Socket { kinds: $kinds, reception: Reception::$reception, lanes: $lanes }))
            }
        }
    };
}

/// Gives a model the methods in braces, and those that every active model has.
///
/// The kernel schedules a model apart if its time advance is plainly zero or infinity.
macro_rules! active {
    (timed $name:ident, $outbox:ident, $outputs:tt, { $($methods:tt)* }) => {
        active!($name, $outbox, $outputs, {
            fn time_advance(&self) -> Duration {
                self.0.time_advance()
            }

            $($methods)*
        });
    };
    (instantaneous $name:ident, $outbox:ident, $outputs:tt, { $($methods:tt)* }) => {
        active!($name, $outbox, $outputs, {
            fn time_advance(&self) -> Duration {
                if self.0.time_advance::<Nanos>().is_zero() { Duration::ZERO } else { Duration::INFINITY }
            }

            $($methods)*
        });
    };
    ($name:ident, $outbox:ident, [$($output:ident $lane:literal)*], { $($methods:tt)* }) => {
        #[atomic]
        impl $name {
            fn initial_elapsed(&self) -> Duration {
                self.0.initial_elapsed()
            }

            fn output(&self, out: &mut impl $outbox) {
                for message in self.0.output() {
                    match message {
                        $(($lane, value) => out.$output(value),)*
                        _ => unreachable!("the machine has more ports than its model"),
                    }
                }
            }

            $($methods)*
        }
    };
}

/// Calls `active!`, adding the methods by which a model of one reception takes input and fires.
macro_rules! receiving {
    (Confluent, $inbox:ident, [$($input:ident $port:literal)*], active!($($head:tt)*)) => {
        active!($($head)*, {
            fn internal(&mut self, cx: &mut Context) {
                self.0.internal(Some(cx.now()));
            }

            fn external(&mut self, inbox: &$inbox, cx: &mut Context) {
                self.0.external(cx.elapsed(), &gather(&[$(&inbox.$input),*]));
            }

            fn confluent(&mut self, inbox: &$inbox, cx: &mut Context) {
                self.0.confluent(cx.now(), &gather(&[$(&inbox.$input),*]));
            }
        });
    };
    (Bag, $inbox:ident, [$($input:ident $port:literal)*], active!($($head:tt)*)) => {
        active!($($head)*, {
            fn internal(&mut self, cx: &mut Context) {
                self.0.internal(Some(cx.now()));
            }

            fn external(&mut self, inbox: &$inbox, cx: &mut Context) {
                self.0.external(cx.elapsed(), &gather(&[$(&inbox.$input),*]));
            }
        });
    };
    (OneByOne, $inbox:ident, [$($input:ident $port:literal)*], active!($($head:tt)*)) => {
        active!($($head)*, {
            fn internal(&mut self, cx: &mut Context) {
                self.0.internal(Some(cx.now()));
            }

            $(#[on($input)]
            fn $input(&mut self, value: u64, cx: &mut Context) {
                self.0.external(cx.elapsed(), &[($port, value)]);
            })*
        });
    };
    (Timeless, $inbox:ident, [$($input:ident $port:literal)*], active!($($head:tt)*)) => {
        active!($($head)*, {
            fn internal(&mut self) {
                self.0.internal(None::<Time>);
            }

            $(#[on($input)]
            fn $input(&mut self, value: u64) {
                self.0.external(Duration::ZERO, &[($port, value)]);
            })*
        });
    };
}

/// Declares the active kinds that have inputs, and `Node`, which can hold any kind.
macro_rules! kinds {
    ($reception:ident) => {
        use super::*;

        kinds!($reception: timed Fifo FifoInbox FifoOutbox [r#in 0] [out 0]);
        kinds!($reception: timed Preempt PreemptInbox PreemptOutbox [r#in 0] [out 0]);
        kinds!($reception: instantaneous Switch SwitchInbox SwitchOutbox [r#in 0] [a 0 b 1]);
        kinds!($reception: timed Accumulator AccumulatorInbox AccumulatorOutbox [add 0 mul 1] [out 0]);
        kinds!($reception: timed Watchdog WatchdogInbox WatchdogOutbox [kick 0 cancel 1] [alarm 0]);

        declare!(Node, [a b], [x y], &Kind::ALL, $reception, Some(2));
        receiving!($reception, NodeInbox, [a 0 b 1], active!(timed Node, NodeOutbox, [x 0 y 1]));
    };
    ($reception:ident: $pace:ident $name:ident $inbox:ident $outbox:ident
        [$($input:ident $port:literal)*] [$($output:ident $lane:literal)*]) => {
        declare!($name, [$($input)*], [$($output)*], &[Kind::$name], $reception, None);
        receiving!(
            $reception, $inbox, [$($input $port)*],
            active!($pace $name, $outbox, [$($output $lane)*])
        );
    };
}

/// With `external` and `confluent`.
pub mod confluent {
    pub use super::bag::Sink;

    kinds!(Confluent);
}

/// With `external` alone.
pub mod bag {
    kinds!(Bag);
    declare!(Sink, [a b], [], &[Kind::Sink], Bag, None);

    #[atomic]
    impl Sink {
        fn external(&mut self, inbox: &SinkInbox, cx: &mut Context) {
            self.0.external(cx.elapsed(), &gather(&[&inbox.a, &inbox.b]));
        }
    }
}

/// With `#[on]` handlers.
pub mod one_by_one {
    kinds!(OneByOne);
    declare!(Sink, [a b], [], &[Kind::Sink], OneByOne, None);

    #[atomic]
    impl Sink {
        #[on(a)]
        fn a(&mut self, value: u64, cx: &mut Context) {
            self.0.external(cx.elapsed(), &[(0, value)]);
        }

        #[on(b)]
        fn b(&mut self, value: u64, cx: &mut Context) {
            self.0.external(cx.elapsed(), &[(1, value)]);
        }
    }
}

/// With `#[on]` handlers, and no `Context` anywhere.
pub mod timeless {
    kinds!(Timeless);
    declare!(Sink, [a b], [], &[Kind::Sink], Timeless, None);

    #[atomic]
    impl Sink {
        #[on(a)]
        fn a(&mut self, value: u64) {
            self.0.external(Duration::ZERO, &[(0, value)]);
        }

        #[on(b)]
        fn b(&mut self, value: u64) {
            self.0.external(Duration::ZERO, &[(1, value)]);
        }
    }
}

declare!(Ticker, [], [out], &[Kind::Ticker], Bag, None);
active!(timed Ticker, TickerOutbox, [out 0], {
    fn internal(&mut self, cx: &mut Context) {
        self.0.internal(Some(cx.now()));
    }
});

/// The kinds that have no initial elapsed time, which the handler style cannot give.
const FRESH: &[Kind] = &[Kind::Fifo, Kind::Preempt, Kind::Switch, Kind::Accumulator];

declare!(Planner, [a b], [x y], FRESH, OneByOne, Some(2));

#[atomic(handlers)]
impl Planner {
    fn initialize(&mut self) -> Duration {
        self.0.time_advance()
    }

    #[on(a)]
    fn a(&mut self, value: u64, cx: &mut Context) -> Duration {
        self.0.external(cx.elapsed(), &[(0, value)]);
        self.0.time_advance()
    }

    #[on(b)]
    fn b(&mut self, value: u64, cx: &mut Context) -> Duration {
        self.0.external(cx.elapsed(), &[(1, value)]);
        self.0.time_advance()
    }

    fn planned(&mut self, out: &mut impl PlannerOutbox, cx: &mut Context) -> Duration {
        for (port, value) in self.0.output() {
            if port == 0 { out.x(value) } else { out.y(value) }
        }
        self.0.internal(Some(cx.now()));
        self.0.time_advance()
    }
}

/// A model with port arrays, on any time base, that can hold any machine.
#[derive(Model)]
#[time_base(B)]
#[input(from[2]: u64)]
#[output(to[self.lanes]: u64)]
pub struct Hub<B: TimeBase = Nanos> {
    probe: Probe,
    lanes: usize,
    base: std::marker::PhantomData<B>,
}

impl<B: TimeBase> Hub<B> {
    pub fn new(lab: &mut Lab, lanes: usize) -> Self {
        let socket =
            Socket { kinds: &Kind::ALL, reception: Reception::Confluent, lanes: Some(lanes) };
        Self { probe: lab.probe(socket), lanes, base: std::marker::PhantomData }
    }
}

#[atomic]
impl<B: TimeBase> Hub<B> {
    fn initial_elapsed(&self) -> DurationIn<B> {
        self.probe.initial_elapsed()
    }

    fn time_advance(&self) -> DurationIn<B> {
        self.probe.time_advance()
    }

    fn output(&self, out: &mut impl HubOutbox<B>) {
        for (lane, value) in self.probe.output() {
            out.to(lane, value);
        }
    }

    fn internal(&mut self, cx: &mut Context<B>) {
        self.probe.transition(Some(cx.now()), DurationIn::ZERO, &[]);
    }

    fn external(&mut self, inbox: &HubInbox<B>, cx: &mut Context<B>) {
        self.probe.transition(None, cx.elapsed(), &inbox.from);
    }

    fn confluent(&mut self, inbox: &HubInbox<B>, cx: &mut Context<B>) {
        self.probe.transition(Some(cx.now()), DurationIn::ZERO, &inbox.from);
    }
}
