//! The simple, loyal and ideal processors from Table 7 of Goldstein et al.'s paper on conventions.
//!
//! Their delays are multiples of 15 seconds, so the whole runs on `Seconds`.

use devs_core::blocks::{Job, Sink, Source};
use devs_core::prelude::*;

fn work(n: u64) -> DurationIn<Seconds> {
    DurationIn::from_secs(if n.is_multiple_of(2) { 60 } else { 45 })
}

/// Takes 45 seconds for an odd number and 60 for an even one. A new number displaces the old.
#[derive(Model, Default)]
#[time_base(Seconds)]
#[resolution(Seconds)]
#[input(r#in: u64)]
#[output(out: u64)]
pub struct SimpleProcessor {
    #[watch]
    n: Option<u64>,
}

#[atomic]
impl SimpleProcessor {
    fn time_advance(&self) -> DurationIn<Seconds> {
        self.n.map_or(DurationIn::INFINITY, work)
    }

    fn output(&self, out: &mut impl SimpleProcessorOutbox) {
        self.n.into_iter().for_each(|n| out.out(n));
    }

    fn internal(&mut self) {
        self.n = None;
    }

    #[on(r#in)]
    fn take(&mut self, n: u64) {
        self.n = Some(n);
    }
}

/// Takes as long as the simple processor, but ignores what arrives meanwhile.
#[derive(Model, Default)]
#[time_base(Seconds)]
#[resolution(Seconds)]
#[input(r#in: u64)]
#[output(out: u64)]
pub struct LoyalProcessor {
    #[watch]
    n: Option<u64>,
}

#[atomic(handlers)]
impl LoyalProcessor {
    #[on(r#in)]
    fn take(&mut self, n: u64, cx: &mut Context<Seconds>) -> DurationIn<Seconds> {
        if self.n.is_some() {
            return cx.remaining();
        }
        self.n = Some(n);
        work(n)
    }

    fn planned(&mut self, out: &mut impl LoyalProcessorOutbox) -> DurationIn<Seconds> {
        self.n.take().into_iter().for_each(|n| out.out(n));
        DurationIn::INFINITY
    }
}

/// Passes each number on without delay. Any tick suits it, so it declares no resolution.
#[derive(Model, Default)]
#[time_base(Seconds)]
#[input(r#in: u64)]
#[output(out: u64)]
pub struct IdealProcessor {
    #[watch]
    n: Option<u64>,
}

#[atomic]
impl IdealProcessor {
    fn time_advance(&self) -> DurationIn<Seconds> {
        if self.n.is_some() { DurationIn::ZERO } else { DurationIn::INFINITY }
    }

    fn output(&self, out: &mut impl IdealProcessorOutbox) {
        self.n.into_iter().for_each(|n| out.out(n));
    }

    fn internal(&mut self) {
        self.n = None;
    }

    #[on(r#in)]
    fn take(&mut self, n: u64) {
        self.n = Some(n);
    }
}

fn from_one(job: Job<Seconds>) -> u64 {
    job.id + 1
}

coupled! {
    /// Gives the numbers from 1 upwards to a simple, a loyal and an ideal processor.
    #[time_base(Seconds)]
    pub struct Processors {
        parameters {
            /// The time between two numbers.
            period: DurationIn<Seconds> = DurationIn::from_secs(50),
        }
        outputs { simple: u64, loyal: u64, ideal: u64 }
        components {
            simple: SimpleProcessor,
            loyal: LoyalProcessor,
            ideal: IdealProcessor,
            // After the processors, so that one that is due finishes before the next number comes.
            source: Source<Seconds> { interval: period.into() },
            sinks: [Sink<u64, Seconds>; 3],
        }
        couplings {
            source.job -> simple.r#in via from_one;
            source.job -> loyal.r#in via from_one;
            source.job -> ideal.r#in via from_one;
            simple.out -> self.simple;
            simple.out -> sinks[0].job;
            loyal.out -> self.loyal;
            loyal.out -> sinks[1].job;
            ideal.out -> self.ideal;
            ideal.out -> sinks[2].job;
        }
        statistics {
            /// Numbers given to each processor.
            sent: u64 = source.sent,
            /// Numbers that the simple processor finished.
            simple_done: u64 = sinks[0].received,
            /// Numbers that the loyal processor finished.
            loyal_done: u64 = sinks[1].received,
            /// Numbers that the ideal processor finished.
            ideal_done: u64 = sinks[2].received,
        }
    }
}
