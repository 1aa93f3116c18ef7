//! A model with every block of the first release, whose journals are in `samples/`.
//!
//! An edit below, even to a comment, changes its checksum.

use devs_core::{
    blocks::{Delay, Job, Queue, Router, Routing, Sink, Source, Transducer},
    prelude::*,
};

/// Passes each number on at once, in a way that a release may or may not infer.
#[derive(Model)]
#[time_base(B)]
#[input(job: u64)]
#[output(done: u64)]
pub struct Gate<B: TimeBase> {
    #[parameter(default = 0)]
    number: usize,
    #[initial(format!("gate {number} of {}", number + 1))]
    #[watch]
    label: String,
    held: Vec<u64>,
    base: std::marker::PhantomData<B>,
}

impl<B: TimeBase> Gate<B> {
    const ZERO: DurationIn<B> = DurationIn::ZERO;
}

#[atomic]
impl<B: TimeBase> Gate<B> {
    fn time_advance(&self) -> DurationIn<B> {
        if self.held.is_empty() { DurationIn::INFINITY } else { Self::ZERO }
    }

    fn output(&self, out: &mut impl GateOutbox<B>) {
        self.held.iter().for_each(|&job| out.done(job));
    }

    fn internal(&mut self) {
        self.held.clear();
    }

    #[on(job)]
    fn hold(&mut self, job: u64) {
        self.held.push(job);
    }
}

coupled! {
    /// Lorries are served at one of two docks, and their numbers are then filed.
    #[time_base(B)]
    pub struct Depot<B: TimeBase> {
        parameters { servers: usize = 2 }
        constants { places: usize = servers + 1 }
        components {
            road: Source<B> { interval: Distribution::exponential(0.4) },
            fork: Router<Job<B>, B> { ways: 2, routing: Routing::Random },
            docks: [Queue<Job<B>, B>; 2] { servers, capacity: Some(places) },
            meter: Transducer<Job<B>, B>,
            gate: Gate<B> { number: servers },
            post: Delay<u64, B>,
            archive: Sink<u64, B>,
        }
        couplings {
            road.job -> meter.arrived;
            road.job -> fork.job;
            fork.to[i] -> docks[i].job;
            docks[*].done -> meter.done;
            docks[*].dropped -> meter.dropped;
            docks[*].done -> gate.job;
            gate.done -> post.job;
            post.done -> archive.job;
        }
        select { [meter, fork]; }
        statistics {
            lost: u64 = meter.dropped,
            filed: u64 = archive.received,
        }
    }
}
