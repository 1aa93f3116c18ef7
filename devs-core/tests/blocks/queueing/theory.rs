//! Long runs against closed forms. Each formula is worked out in its test.

use super::*;

coupled! {
    pub struct Markov {
        parameters {
            rate: f64 = 1.0,
            mix: Vec<f64> = vec![1.0],
            station: String = String::new(),
        }
        components {
            street: Arrivals { rate, mix },
            queue: Station = Station::construct(parameters_from(&settings(&station)), rng),
        }
        couplings { street.job -> queue.job; }
        statistics {
            first: ClassStatistics = queue.class[0],
            second: ClassStatistics = queue.class[1],
            share_down: f64 = queue.share_down,
        }
    }
}

type Statistics = <Markov as Model>::Statistics;

fn run(rate: f64, mix: &[f64], station: &str) -> Statistics {
    run_with(0, rate, mix, station)
}

/// The statistics after about 150,000 arrivals.
fn run_with(seed: u64, rate: f64, mix: &[f64], station: &str) -> Statistics {
    let parameters = MarkovParameters { rate, mix: mix.to_vec(), station: station.into() };
    let model = Markov::construct(parameters, &mut Stream::new(0, 0));
    let mut sim = Simulation::builder(model).seed(seed).build().unwrap();
    sim.run_until(Time::from_secs_f64(150_000.0 / rate)).unwrap();
    sim.statistics().unwrap()
}

fn share(part: u64, figures: ClassStatistics) -> f64 {
    part as f64 / figures.arrived as f64
}

#[test]
fn priorities_follow_cobham() {
    // Each class brings a load of 0.25, and the mean residual work is 0.5. Waits vary so much that
    // 3% takes several runs.
    let runs = [0, 1, 2, 3].map(|seed| run_with(seed, 0.5, &[1.0, 1.0], "order=Priority"));
    let first: Tally = runs.iter().map(|run| run.first.wait).sum();
    let second: Tally = runs.iter().map(|run| run.second.wait).sum();
    assert_within_3_percent(first.mean(), 0.5 / 0.75);
    assert_within_3_percent(second.mean(), 0.5 / (0.75 * 0.5));
    // With pre-emption the first class has an M/M/1 queue to itself.
    let found = run(0.5, &[1.0, 1.0], "order=Priority; preemptive=true");
    assert_within_3_percent(found.first.stay.mean(), 1.0 / 0.75);
    assert_within_3_percent(found.second.stay.mean(), 1.0 / (0.75 * 0.5));
}

#[test]
fn sharing_and_preemptive_last_in_stretch_each_job_alike() {
    // The load is 0.5, so a job takes twice its service time, whatever the distribution.
    for discipline in ["sharing=true", "order=LastIn; preemptive=true"] {
        let found = run(0.25, &[1.0, 1.0], &format!("service=[1s, uniform(1s, 5s)]; {discipline}"));
        assert_within_3_percent(found.first.stay.mean(), 2.0);
        assert_within_3_percent(found.second.stay.mean(), 6.0);
        assert_within_3_percent(found.second.utilisation, 0.375);
    }
}

#[test]
fn losses_follow_erlang_b() {
    // (2^3 / 3!) / (1 + 2 + 2^2 / 2! + 2^3 / 3!), for any distribution of service.
    let found = run(2.0, &[1.0], "servers=3; capacity=3; service=uniform(0s, 2s)").first;
    assert_within_3_percent(share(found.dropped, found), 4.0 / 19.0);
}

#[test]
fn reneging_follows_erlang_a() {
    let found = run(1.0, &[1.0], "patience=exp(1s)").first;
    assert_within_3_percent(share(found.reneged, found), (-1.0_f64).exp());

    // A birth and death process with three servers, in which each waiting job leaves at rate 0.5.
    let waiting = |present: usize| present.saturating_sub(3) as f64;
    let mut weights = vec![1.0];
    for present in 1..99 {
        let departures = present.min(3) as f64 + 0.5 * waiting(present);
        weights.push(weights[present - 1] * 4.0 / departures);
    }
    let mean_waiting = weights.iter().enumerate().map(|(n, weight)| waiting(n) * weight);
    let mean_waiting = mean_waiting.sum::<f64>() / weights.iter().sum::<f64>();
    for order in ["FirstIn", "LastIn", "Random"] {
        let found = run(4.0, &[1.0], &format!("servers=3; patience=exp(2s); order={order}")).first;
        assert_within_3_percent(found.mean_waiting, mean_waiting);
        assert_within_3_percent(share(found.reneged, found), 0.5 * mean_waiting / 4.0);
    }
}

#[test]
fn a_random_order_spreads_the_waits() {
    // In M/M/1 the second moment of the wait is 2ρ / (1 - ρ)^2 in order of arrival, and
    // 1 / (1 - ρ / 2) times that in random order.
    let second_moment = |order| {
        let wait = run(0.5, &[1.0], &format!("order={order}")).first.wait;
        wait.variance() + wait.mean().powi(2)
    };
    assert_within_3_percent(second_moment("Random") / second_moment("FirstIn"), 4.0 / 3.0);
}

#[test]
fn balking_by_chance_thins_the_arrivals() {
    // The states 0, 1 and 2 have the weights 1, 1 and 1/2. Half balk in state 1, and all in 2.
    let found = run(1.0, &[1.0], "balk_chances=[0.5, 1]").first;
    assert_within_3_percent(share(found.balked, found), 1.0 / 2.5);
}

#[test]
fn servers_are_down_for_their_share_of_each_cycle() {
    let found = run(1.0, &[1.0], "servers=3; uptime=exp(12s); repair=uniform(2s, 6s)");
    assert_within_3_percent(found.share_down, 0.25);
    assert_within_3_percent(found.first.utilisation, 1.0 / 3.0);
    // At work for a third of the time, a server is down for 4/12 of that.
    let found = run(1.0, &[1.0], "servers=3; uptime=exp(12s); repair=4s; fails_when_idle=false");
    assert_within_3_percent(found.share_down, 1.0 / 9.0);
}

#[test]
fn scenarios_share_their_service_times() {
    let work = |more: &str| {
        let mut sim = with::<Station>(&format!("servers=inf; {more}"));
        (0..99).for_each(|id| sim.schedule(at(id), StationInput::Job(job(id, 0))).unwrap());
        sim.run_until(Time::INFINITY).unwrap();
        let statistics = sim.statistics().unwrap();
        statistics.stay.total() - statistics.wait.total()
    };
    let other = work("servers=1; order=Random; patience=uniform(1h, 2h); balk_chances=[0]");
    assert!((work("") - other).abs() < 1e-6);
}
