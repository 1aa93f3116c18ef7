//! Every block of `queueing`, and each way in which a station can work.

use devs_core::{prelude::*, queueing::*};

use super::{assert_carries_on, has_all};

const fn secs(seconds: u64) -> Duration {
    Duration::from_secs(seconds)
}

coupled! {
    /// More jobs come than it can serve, so there is a line at every block.
    #[permit(unconnected)]
    struct Plant {
        components {
            door: Arrivals {
                rate: Some(Schedule::new([(1.0, secs(30)), (2.0, secs(20))])),
                mix: vec![1.0, 2.0],
            },
            buses: Arrivals { interval: Some(secs(7).into()), batch: Some(Distribution::poisson(3.0)) },
            booked: Arrivals { times: Some((0..40).map(|at| Time::from_secs(10 * at)).collect()) },
            desk: Station {
                service: [Distribution::exponential(2.0), Distribution::exponential(4.0)],
                servers: Schedule::every(secs(25), [2, 3]),
                order: Order::Priority,
                preemptive: true,
                shift_change: ShiftChange::Preempt,
                patience: Some(Distribution::exponential(15.0).into()),
                balk_chances: vec![0.0, 0.1],
                uptime: Some(Distribution::exponential(30.0)),
                repair: Some(Distribution::exponential(8.0)),
            },
            shared: Station { service: Distribution::exponential(1.5), sharing: true },
            ways: Router { route: Route::Shortest },
            last_in: Station { service: secs(4), order: Order::LastIn, reports_length: true },
            any: Station { service: secs(4), order: Order::Random, reports_length: true },
            first: Station { service: secs(1), servers: 2, capacity: 5, order: Order::Smallest },
            second: Station { service: by_job(|job: &Job, _| job.id % 3), capacity: 1 },
            third: Station { service: secs(9), capacity: 1 },
            crane: Resource { units: Schedule::every(secs(40), [2, 3]), need: [1, 2] },
            hoist: Station { service: Distribution::exponential(5.0), servers: UNLIMITED },
            pack: Batch { size: 7, timeout: Some(secs(30)), together: Together::SameClass },
            unpack: Split,
            turns: Router { ways: 3 },
            gate: Gate { open: Schedule::new([(true, secs(5)), (false, secs(85))]) },
            shelf: Stock { initial: 20.0, capacity: 30.0, fill_amount: 2.5, reorder_at: 5.0 },
            exit: Exit,
        }
        couplings {
            door.job -> desk.job;
            door.job -> shared.job;
            door.job -> ways.job;
            ways.to[0] -> last_in.job;
            ways.to[1] -> any.job;
            last_in.length -> ways.length[0];
            any.length -> ways.length[1];
            buses.job -> first.job;
            first.done -> second.job;
            second.taken -> first.release;
            second.done -> third.job;
            third.taken -> second.release;
            desk.done -> crane.seize[0];
            crane.seized[0] -> hoist.job;
            hoist.done -> crane.release[0];
            shared.done -> pack.job;
            pack.lot -> unpack.lot;
            unpack.job -> turns.job;
            turns.to[0] -> gate.job;
            turns.to[1] -> exit.job;
            turns.to[2] -> exit.job;
            buses.job -> shelf.draw;
            booked.job -> shelf.fill;
            gate.done -> exit.job;
            shelf.drawn -> exit.job;
            crane.released[0] -> exit.job;
            third.done -> exit.job;
            last_in.done -> exit.job;
            any.done -> exit.job;
        }
    }
}

#[test]
fn the_queueing_blocks_carry_on() {
    assert_carries_on::<Plant>("queueing", |now| {
        let lines = ["desk", "last_in", "any", "first", "crane", "pack", "gate", "shelf"];
        lines.iter().all(|block| has_all(now, &[&format!("now {block}.waiting")]))
            && has_all(now, &["now first.blocked", "now second.blocked", "now shared.busy"])
            && has_all(now, &["desk.failures", "desk.interrupted", "desk.reneged"])
    });
}
