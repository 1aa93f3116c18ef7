//! The router, resource, batch, split, gate, stock and exit, in runs worked by hand.

use std::fmt::Debug;

use super::*;

/// Runs one block on inputs at these seconds, and lists what `word` makes of its outputs.
fn run<M: Model<Base = Nanos> + Construct, W: Debug>(
    settings: &str,
    inputs: impl IntoIterator<Item = (u64, M::Input)>,
    word: impl Fn(M::Output) -> Option<W>,
) -> (String, M::Statistics) {
    let (mut sim, mut log) = (with::<M>(settings), Vec::new());
    inputs.into_iter().for_each(|(second, input)| sim.schedule(at(second), input).unwrap());
    let note = |time, output| log.extend(word(output).map(|word| format!("{word:?} at {time}")));
    sim.run_until_with(at(20), note).unwrap();
    (log.join(", "), sim.statistics().unwrap())
}

#[test]
fn a_lot_leaves_when_it_is_full_or_its_time_is_up() {
    let lots = |settings, jobs: &[(u64, usize)]| {
        let jobs = jobs.iter().map(|&(time, class)| (time, BatchInput::Job(job(time, class))));
        let ids = |BatchOutput::Lot(lot)| Some(Vec::from_iter(lot.data.iter().map(|job| job.id)));
        run::<Batch, _>(settings, jobs, ids).0
    };
    assert_eq!(lots("", &[(0, 0), (2, 0)]), "[0, 2] at 2s");
    assert_eq!(
        lots("timeout=3s", &[(0, 0), (2, 0), (4, 0), (7, 0)]),
        "[0, 2] at 2s, [4] at 7s, [7] at 10s"
    );
    assert_eq!(
        lots("together=SameClass", &[(0, 0), (1, 1), (2, 1), (3, 0)]),
        "[1, 2] at 2s, [0, 3] at 3s"
    );
}

#[test]
fn a_gate_follows_its_schedule_and_its_inputs() {
    let jobs = [1, 5, 6, 11, 12, 13].map(|second| (second, GateInput::Job(job(second, 0))));
    let signals =
        [(7, GateInput::Admit(1)), (12, GateInput::Open(false)), (16, GateInput::Open(true))];
    let inputs = signals.into_iter().chain(jobs);
    let (log, statistics) =
        run::<Gate, _>("open=true for 5s, false for 5s", inputs, |GateOutput::Done(job)| {
            Some(job.id)
        });
    assert_eq!(log, "1 at 1s, 5 at 7s, 6 at 10s, 11 at 11s, 12 at 16s, 13 at 16s");
    assert_eq!(statistics.mean_waiting, 13.0 / 20.0);
}

#[test]
fn a_stock_keeps_draws_and_fills_waiting_and_orders_once() {
    let word = |output| match output {
        StockOutput::Filled(_) => Some('f'),
        StockOutput::Drawn(_) => Some('d'),
        StockOutput::Dropped(_) => Some('x'),
        StockOutput::Order(_) => Some('o'),
    };
    let (draw, fill) = (|| StockInput::Draw(job(0, 0)), || StockInput::Fill(job(0, 0)));
    let inputs = || [(1, draw()), (2, draw()), (4, fill()), (5, fill()), (6, draw())];
    let settings = "initial=5; capacity=9; draw_amount=3; fill_amount=6; reorder_at=2";
    let (log, statistics) = run::<Stock, _>(settings, inputs(), word);
    assert_eq!(log, "'d' at 1s, 'o' at 1s, 'f' at 4s, 'd' at 4s, 'd' at 6s, 'f' at 6s");
    assert_eq!((statistics.level.current(), statistics.wait.max()), (8.0, 2.0));
    let (log, _) = run::<Stock, _>("initial=1; backlog=false", inputs().into_iter().take(2), word);
    assert_eq!(log, "'d' at 1s, 'x' at 2s");
    let tenths = (0..10).map(|_| (1, fill())).chain([(2, draw())]);
    assert!(run::<Stock, _>("fill_amount=0.1", tenths, word).0.ends_with("'d' at 2s"));
}

#[test]
fn a_resource_lends_by_priority_and_refuses_a_false_release() {
    let made = |id, class| {
        let mut job = job(id, class);
        job.created = Time::ZERO;
        job
    };
    let seize = |id, class| (id, ResourceInput::Seize(class, made(id, class)));
    let release = |second, id| (second, ResourceInput::Release(0, made(id, 0)));
    let inputs = [seize(0, 1), seize(1, 1), seize(2, 0), seize(3, 1), release(5, 0), release(8, 2)];
    let (log, statistics) = run::<Resource, _>(
        "units=2; need=[2, 1]; order=Priority; lanes=2",
        inputs.into_iter().chain([release(6, 1)]),
        |output| {
            if let ResourceOutput::Seized(lane, job) = output { Some((lane, job.id)) } else { None }
        },
    );
    assert_eq!(log, "(1, 0) at 0s, (1, 1) at 1s, (0, 2) at 6s, (1, 3) at 8s");
    assert_eq!((statistics.utilisation, statistics.wait_by_class[0].mean()), (26.0 / 40.0, 4.0));

    let mut sim = with::<Resource>("");
    sim.schedule(at(1), release(1, 9).1).unwrap();
    assert!(sim.run_until(at(2)).unwrap_err().message().contains("job 9 came to `release`"));
}

coupled! {
    /// Two sources whose jobs have the same `id` and `created`.
    struct Crew {
        components {
            big: Arrivals { times: vec![at(0)] },
            small: Arrivals { times: vec![at(0)], class: 1 },
            crew: Resource { units: 4, need: [3, 1] },
            work: Station { service: [10.0, 1.0], servers: UNLIMITED },
        }
        couplings {
            big.job -> crew.seize[0];
            small.job -> crew.seize[0];
            crew.seized[0] -> work.job;
            work.done -> crew.release[0];
        }
        statistics { busy: f64 = crew.utilisation }
    }
}

#[test]
fn each_job_gives_back_its_own_units() {
    let mut sim = with::<Crew>("");
    sim.run_until(at(10)).unwrap();
    assert_eq!(sim.statistics().unwrap().busy, (3.0 * 10.0 + 1.0) / 40.0);
}

under_each_formalism! {
    model {
        /// Each order is split in three, shared among two desks, and joined again.
        pub struct Office {
            parameters { reports_length: bool = true }
            components {
                orders: Arrivals { times: vec![at(0), at(1)] },
                split: Split,
                router: Router { route: Route::Shortest },
                desks: [Station; 2] { service: 2.0, reports_length },
                join: Batch { size: 3, together: Together::SameJob },
                exit: Exit<Lot>,
            }
            couplings {
                orders.job -> split.lot via |job| job.copies(3);
                split.job -> router.job;
                router.to[k] -> desks[k].job;
                desks[k].length -> router.length[k];
                desks[*].done -> join.job;
                join.lot -> exit.job;
            }
            statistics { stay: Tally = exit.stay_by_class[0], sent: Vec<u64> = router.sent }
        }
    }
    tests {
        #[test]
        fn copies_spread_over_the_shortest_queues_and_meet_again() {
            let mut sim = with::<Office>("");
            sim.run_until(Time::INFINITY).unwrap();
            let statistics = sim.statistics().unwrap();
            let (stay, most) = (statistics.stay, statistics.sent[0].max(statistics.sent[1]));
            assert_eq!((stay.count(), stay.min(), stay.max(), most), (2, 4.0, 5.0, 3));

            let error = with::<Office>("reports_length=false").run_until(at(1)).unwrap_err();
            assert!(error.message().contains("`reports_length: true`"), "{error}");
        }
    }
}
