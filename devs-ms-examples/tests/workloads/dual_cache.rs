use crate::{assert_near, construct};
use devs_core::prelude::*;
use devs_ms_examples::dual_cache::*;

fn run(parameters: DualCacheParameters, seconds: u64) -> Simulation<DualCache> {
    let mut sim = Simulation::new(construct::<DualCache>(parameters)).unwrap();
    sim.run_until(Time::from_secs(seconds)).unwrap();
    sim
}

/// The mean number of customers at an M/M/1 queue.
fn mean_length(arrival: f64, service: f64) -> f64 {
    arrival / (service - arrival)
}

#[test]
fn it_agrees_with_queueing_theory() {
    let sim = run(DualCacheParameters::default(), 10_000);
    // Each of 16 queries a second makes three events, and two more if `exact` misses.
    assert_near(sim.events() as f64, 10_000.0 * 16.0 * (3.0 + 0.7 * 2.0), 0.01);
    let statistics = sim.statistics().unwrap();
    assert_near(statistics.mean_response, 0.15574, 0.01);
    assert_near(statistics.responses as f64, 160_000.0, 0.01);
    assert_near(statistics.client_length, mean_length(2.0, 10.0), 0.03);
    assert_near(statistics.fast_length, mean_length(5.6, 60.0), 0.03);
    assert_near(statistics.slow_length, mean_length(5.6, 20.0), 0.03);
}

#[test]
fn perfect_caches_leave_the_proxy_idle() {
    let parameters = DualCacheParameters { exact_hit: 1.0, client_rate: 7.0, ..Default::default() };
    let statistics = run(parameters, 2_000).statistics().unwrap();
    assert_near(statistics.mean_response, 1.0 / (7.0 - 2.0), 0.04);
    assert_eq!((statistics.fast_length, statistics.slow_length), (0.0, 0.0));
}

#[test]
fn no_query_is_lost_when_ties_are_common() {
    // With delays of a few ticks, a queue often serves two queries at one instant.
    let parameters = DualCacheParameters {
        query_rate: 1e8,
        client_rate: 5e8,
        fast_rate: 3e9,
        slow_rate: 3e9,
        ..Default::default()
    };
    let mut sim = Simulation::new(construct::<DualCache>(parameters)).unwrap();
    sim.run_until(Time::from_micros(50)).unwrap();
    assert_near(sim.statistics().unwrap().responses as f64, 8.0 * 1e8 * 50e-6, 0.02);
}
