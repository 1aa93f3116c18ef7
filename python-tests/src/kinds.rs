//! The atomic kinds of the conformance cases.

use std::collections::BTreeMap;

use conformance::{machine::Machine, topology::Kind};
use devs_core::prelude::*;
use devs_run::Program;

type Params = BTreeMap<String, u64>;

pub fn params(values: &[(&str, u64)]) -> Params {
    values.iter().map(|&(name, value)| (name.to_owned(), value)).collect()
}

/// Declares a kind, and a Parallel model around it, since an atomic model alone is Classic.
macro_rules! kind {
    (
        $name:ident $inbox:ident $outbox:ident $parallel:ident
        [$($input:ident $number:literal)*] [$($output:ident $port:literal)*]
    ) => {
        #[derive(Model)]
        $(#[input($input: u64)])*
        $(#[output($output: u64)])*
        pub struct $name {
            #[parameter(default = Params::new())]
            params: Params,
            #[initial(Machine::new(Kind::$name, params.clone()))]
            machine: Machine,
            #[watch]
            #[initial(machine.summary())]
            summary: [u64; 4],
        }

        #[atomic]
        impl $name {
            fn initial_elapsed(&self) -> Duration {
                Duration::from_secs(self.machine.initial_elapsed())
            }

            fn time_advance(&self) -> Duration {
                self.machine.time_advance().map_or(Duration::INFINITY, Duration::from_secs)
            }

            fn output(&self, _out: &mut impl $outbox) {
                for _message in self.machine.output() {
                    $(if let ($port, value) = _message {
                        _out.$output(value);
                    })*
                }
            }

            fn internal(&mut self) {
                self.transition(true, Duration::ZERO, &[]);
            }

            fn external(&mut self, _inbox: &$inbox, cx: &mut Context) {
                self.transition(false, cx.elapsed(), &[$(($number, &_inbox.$input)),*]);
            }

            fn confluent(&mut self, _inbox: &$inbox) {
                self.transition(true, Duration::ZERO, &[$(($number, &_inbox.$input)),*]);
            }

            fn transition(&mut self, is_due: bool, elapsed: Duration, bags: &[(usize, &[u64])]) {
                let bag = bags.iter().flat_map(|&(port, bag)| bag.iter().map(move |&it| (port, it)));
                self.machine.transition(is_due, elapsed.as_secs(), &Vec::from_iter(bag));
                self.summary = self.machine.summary();
            }
        }

        coupled! {
            #[parallel]
            pub struct $parallel {
                parameters { params: Params = Params::new() }
                inputs { $($input: u64,)* }
                outputs { $($output: u64,)* }
                components { alone: $name { params: params.clone() } }
                couplings {
                    $(self.$input -> alone.$input;)*
                    $(alone.$output -> self.$output;)*
                }
            }
        }
    };
}

kind!(Ticker TickerInbox TickerOutbox ParallelTicker [] [out 0]);
kind!(Fifo FifoInbox FifoOutbox ParallelFifo [r#in 0] [out 0]);
kind!(Preempt PreemptInbox PreemptOutbox ParallelPreempt [r#in 0] [out 0]);
kind!(Switch SwitchInbox SwitchOutbox ParallelSwitch [r#in 0] [a 0 b 1]);
kind!(Accumulator AccumulatorInbox AccumulatorOutbox ParallelAccumulator [add 0 mul 1] [out 0]);
kind!(Watchdog WatchdogInbox WatchdogOutbox ParallelWatchdog [kick 0 cancel 1] [alarm 0]);
kind!(Sink SinkInbox SinkOutbox ParallelSink [a 0 b 1] []);

pub fn programs() -> Vec<Program> {
    macro_rules! programs {
        ($($model:ident)*) => { vec![$(Program::new::<$model>()),*] };
    }
    programs!(
        Ticker Fifo Preempt Switch Accumulator Watchdog Sink
        ParallelTicker ParallelFifo ParallelPreempt ParallelSwitch ParallelAccumulator
        ParallelWatchdog ParallelSink
    )
}
