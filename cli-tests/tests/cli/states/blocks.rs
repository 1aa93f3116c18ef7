//! Every block of `blocks`, with jobs in each.

use devs_core::{
    blocks::{Delay, Queue, Router, Routing, Sink, Source, Transducer},
    prelude::*,
};

use super::{assert_carries_on, has_all};

coupled! {
    struct Workshop {
        components {
            orders: Source { interval: Distribution::exponential(1.0) },
            lathe: Queue { service: Distribution::erlang(2, 3.0), servers: 2, capacity: 6 },
            check: Router { routing: Routing::Weighted(vec![4.0, 1.0]) },
            belt: Delay { delay: Distribution::uniform(10.0, 20.0) },
            turns: Router { ways: 3 },
            bins: [Sink; 3],
            meter: Transducer,
        }
        couplings {
            orders.job -> lathe.job;
            orders.job -> meter.arrived;
            lathe.done -> check.job;
            lathe.dropped -> meter.dropped;
            check.to[0] -> belt.job;
            check.to[1] -> lathe.job;
            belt.done -> meter.done;
            belt.done -> turns.job;
            turns.to[0] -> bins[0].job;
            turns.to[1] -> bins[1].job;
            turns.to[2] -> bins[2].job;
        }
    }
}

#[test]
fn the_blocks_carry_on() {
    assert_carries_on::<Workshop>("blocks", |now| {
        has_all(now, &["now lathe.busy", "meter.dropped"])
    });
}
