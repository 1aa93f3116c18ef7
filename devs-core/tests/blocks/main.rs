//! The ready-made blocks, against runs worked by hand and against queueing theory.

mod queueing;

use devs_core::blocks::*;
use devs_core::prelude::*;
use devs_core::{Construct, Error, Parameters};

fn parameters_from<P: Parameters>(settings: &[(&str, &str)]) -> P {
    let mut parameters = P::default();
    for (name, text) in settings {
        parameters.set(name, text).unwrap();
    }
    parameters
}

fn build<M: Model + Construct>(settings: &[(&str, &str)]) -> Result<Simulation<M>, Error<M::Base>> {
    Simulation::new(M::construct(parameters_from(settings), &mut Stream::new(0, 0)))
}

#[track_caller]
fn assert_within_3_percent(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 0.03, "{found} is not near {expected}");
}

macro_rules! line {
    ($(#[$formalism:ident])? $name:ident) => {
        coupled! {
            $(#[$formalism])?
            #[time_base(B)]
            pub struct $name<B: TimeBase> {
                parameters {
                    interval: Distribution,
                    service: Distribution,
                    transit: Distribution,
                    servers: usize = 2,
                    capacity: Option<usize> = Some(3),
                    limit: Option<u64> = None,
                }
                components {
                    queue: Queue<Job<B>, B> { service, servers, capacity },
                    source: Source<B> { interval, limit },
                    router: Router<Job<B>, B>,
                    delay: Delay<Job<B>, B> { delay: transit },
                    meter: Transducer<Job<B>, B>,
                    sink: Sink<u64, B>,
                }
                couplings {
                    source.job -> queue.job;
                    source.job -> meter.arrived;
                    queue.dropped -> meter.dropped;
                    queue.done -> router.job;
                    router.to[0] -> meter.done;
                    router.to[1] -> delay.job;
                    delay.done -> meter.done;
                    delay.done -> sink.job;
                }
                statistics {
                    counts: [u64; 5] =
                        [source.sent, queue.served, queue.dropped, meter.done, sink.received],
                    wait: f64 = queue.wait.mean(),
                    utilisation: f64 = queue.utilisation,
                    turnaround: f64 = meter.turnaround.tally().mean(),
                    throughput: f64 = meter.throughput,
                    inside: f64 = meter.mean_inside,
                    in_transit: f64 = delay.mean_held,
                }
            }
        }
    };
}

line!(Line);
line!(
    #[parallel]
    ParallelLine
);
line!(
    #[super_dense]
    DenseLine
);

/// In ticks: jobs 0 to 5 arrive at 2, 4, .., 12 and take 7. Jobs 0, 1, 2, 4 and 5 are served from
/// 2, 4, 9, 11 and 16; job 3 is dropped. Every second one, 1 and 4, spends 5 more in transit.
fn check_by_hand<M: Model + Construct>() {
    let ticks = |count: u32| DurationIn::<M::Base>::TICK * count;
    let [interval, service, transit] = [2, 7, 5].map(|count| ticks(count).to_string());
    let mut simulation = build::<M>(&[
        ("interval", &interval),
        ("service", &service),
        ("transit", &transit),
        ("limit", "6"),
    ])
    .unwrap();
    simulation.run_until(TimeIn::ZERO + ticks(25)).unwrap();
    let (summary, tick) = (simulation.summary().unwrap(), ticks(1).as_secs_f64());
    let counts = [6.0, 5.0, 1.0, 5.0, 2.0].into_iter().enumerate();
    let counts = counts.map(|(index, count)| (format!("counts[{index}]"), count));
    let others = [
        ("wait", (3.0 + 1.0 + 4.0) / 5.0 * tick),
        ("utilisation", 35.0 / 50.0),
        ("turnaround", (35.0 + 8.0 + 10.0) / 5.0 * tick),
        ("throughput", 5.0 / 25.0 / tick),
        ("inside", 53.0 / 25.0),
        ("in_transit", 10.0 / 25.0),
    ];
    for (name, expected) in counts.chain(others.map(|(name, value)| (name.into(), value))) {
        let found = summary.get(&name).unwrap().as_f64().unwrap();
        assert!((found / expected - 1.0).abs() < 1e-12, "{name} is {found}, not {expected}");
    }
}

#[test]
fn a_run_by_hand_holds_on_every_scale_and_under_every_formalism() {
    check_by_hand::<Line<Nanos>>();
    check_by_hand::<Line<Megayears>>();
    check_by_hand::<Line<Microquectos>>();
    check_by_hand::<ParallelLine<Minutes>>();
    check_by_hand::<DenseLine<Picos>>();
}

/// At a load of 2, the states of M/M/2/3 weigh 1, 2, 2 and 2.
#[test]
fn a_finite_queue_matches_its_birth_and_death_chain() {
    let settings = [("interval", "exp(1s)"), ("service", "exp(2s)"), ("transit", "exp(3s)")];
    let mut simulation = build::<Line<Nanos>>(&settings).unwrap();
    simulation.run_until(Time::from_secs(10_000)).unwrap();
    simulation.end_warm_up().unwrap();
    simulation.run_until(Time::from_secs(60_000)).unwrap();
    let result = simulation.statistics().unwrap();
    assert_within_3_percent(result.counts[0] as f64, 50_000.0);
    assert_within_3_percent(result.counts[2] as f64, 50_000.0 * 2.0 / 7.0);
    assert_within_3_percent(result.throughput, 5.0 / 7.0);
    assert_within_3_percent(result.utilisation, 5.0 / 7.0);
    assert_within_3_percent(result.wait, 0.4);
    assert_within_3_percent(result.turnaround, 0.4 + 2.0 + 1.5);
    assert_within_3_percent(result.inside, 3.9 * 5.0 / 7.0);
}

#[test]
fn a_router_shares_jobs_by_its_rule() {
    for (routing, shares) in [("random", [1.0 / 3.0; 3]), ("weighted([2, 3, 5])", [0.2, 0.3, 0.5])]
    {
        let mut simulation = build::<Router<()>>(&[("ways", "3"), ("routing", routing)]).unwrap();
        (0..50_000).for_each(|_| simulation.schedule(Time::ZERO, RouterInput::Job(())).unwrap());
        simulation.run_until(Time::INFINITY).unwrap();
        for (sent, share) in simulation.model().sent().into_iter().zip(shares) {
            assert_within_3_percent(sent as f64, 50_000.0 * share);
        }
    }
}

#[test]
fn a_delay_keeps_the_order_of_jobs_that_are_due_together() {
    let mut simulation = build::<Delay<u32>>(&[]).unwrap();
    (0..20).for_each(|job| simulation.schedule(Time::ZERO, DelayInput::Job(job)).unwrap());
    let mut done = Vec::new();
    simulation.run_until_with(Time::INFINITY, |_, DelayOutput::Done(job)| done.push(job)).unwrap();
    assert_eq!(done, Vec::from_iter(0..20));
}

#[test]
fn a_source_keeps_to_its_start_and_limit() {
    for (limit, expected) in [("0", &[][..]), ("2", &[0, 3])] {
        let settings = [("interval", "3s"), ("first", "0"), ("limit", limit)];
        let (mut simulation, mut times) = (build::<Source>(&settings).unwrap(), Vec::new());
        simulation.run_until_with(Time::INFINITY, |time, _| times.push(time.as_secs())).unwrap();
        assert_eq!(times, expected);
    }
}

#[test]
fn a_transducer_matches_equal_jobs_in_order_and_refuses_strangers() {
    let mut simulation = build::<Transducer<u8>>(&[]).unwrap();
    let (arrived, done) = (TransducerInput::Arrived, TransducerInput::Done);
    for (time, input) in [(1, arrived(7)), (2, arrived(7)), (5, done(7)), (9, done(8))] {
        simulation.schedule(Time::from_secs(time), input).unwrap();
    }
    let error = simulation.run_until(Time::INFINITY).unwrap_err();
    assert_eq!(error.message(), "the job `8` left, but no equal one had arrived");
    assert_eq!(simulation.model().turnaround().tally().mean(), 4.0);
}

#[test]
fn impossible_settings_are_refused_before_the_run() {
    for (error, cause) in [
        (build::<Queue>(&[("servers", "0")]).err(), "at least one server"),
        (build::<Router>(&[("ways", "0")]).err(), "at least one way"),
        (build::<Router>(&[("routing", "weighted([1])")]).err(), "as many weights"),
    ] {
        assert!(error.unwrap().message().contains(cause));
    }
}

/// Time ends after 585 years, so it has room for one span of 400 and not for two.
mod at_the_end_of_time {
    use devs_core::blocks::{Delay, Queue, Sink, Source};
    use devs_core::prelude::*;

    macro_rules! slow_line {
        ($test:ident $(, $formalism:meta)?) => {
            #[test]
            fn $test() {
                coupled! {
                    $(#[$formalism])?
                    struct Line {
                        constants { ages: Distribution = "uniform(400yr, 401yr)".parse().unwrap() }
                        components {
                            source: Source { interval: ages },
                            queue: Queue { service: ages },
                            delay: Delay { delay: ages },
                            sink: Sink,
                        }
                        couplings {
                            source.job -> queue.job;
                            source.job -> delay.job;
                            queue.done -> sink.job;
                            delay.done -> sink.job;
                        }
                        statistics { jobs: [u64; 2] = [source.sent, sink.received] }
                    }
                }
                let line = Line::construct((), &mut construction_stream(0, 0));
                let mut simulation = Simulation::new(line).unwrap();
                assert_eq!(simulation.run_until(Time::INFINITY).unwrap(), Stop::Idle);
                assert_eq!(simulation.statistics().unwrap().jobs, [1, 0]);
            }
        };
    }

    slow_line!(a_random_delay_means_never);
    slow_line!(a_random_delay_means_never_in_parallel, parallel);
    slow_line!(a_random_delay_means_never_in_super_dense_time, super_dense);
}
