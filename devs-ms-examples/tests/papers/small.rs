//! Generators, processors, the ramp and M/M/c.

use devs_core::prelude::*;
use devs_ms_examples::generators::{Generators, GeneratorsOutput};
use devs_ms_examples::mmc::Mmc;
use devs_ms_examples::processors::{Processors, ProcessorsOutput};
use devs_ms_examples::ramp::{Zigzag, ZigzagOutput};

use crate::{assert_within, outputs, simulation};

#[test]
fn the_regular_generators_send_every_eight_minutes() {
    let sent = outputs(&mut simulation::<Generators>(&[]), 1000, |output| match output {
        GeneratorsOutput::Greeting(text) => Some(text.to_string()),
        GeneratorsOutput::Count(n) => Some(n.to_string()),
        GeneratorsOutput::Random(_) => None,
    });
    let expected = [(480.0, "Hello"), (480.0, "1"), (960.0, "Hello"), (960.0, "2")];
    assert_eq!(sent, expected.map(|(time, text)| (time, text.to_string())));
}

#[test]
fn the_random_generator_is_exponential_with_a_mean_of_eight_minutes() {
    let mut simulation = simulation::<Generators>(&[]);
    simulation.run_until(TimeIn::from_days(100)).unwrap();
    let interval = simulation.statistics().unwrap().random_interval;
    assert_within(3.0, interval.mean(), 480.0);
    assert_within(4.0, interval.std_dev(), 480.0);
}

/// Number `n` comes at `50 n` seconds. An odd one is done before the next, and an even one is not:
/// the simple processor then loses it, and the loyal one ignores its successor.
#[test]
fn each_processor_treats_an_interruption_in_its_own_way() {
    let sent = outputs(&mut simulation::<Processors>(&[]), 270, Some);
    let mut by_port = [vec![], vec![], vec![]];
    for (time, output) in sent {
        match output {
            ProcessorsOutput::Simple(n) => by_port[0].push((time, n)),
            ProcessorsOutput::Loyal(n) => by_port[1].push((time, n)),
            ProcessorsOutput::Ideal(n) => by_port[2].push((time, n)),
        }
    }
    assert_eq!(by_port[0], [(95.0, 1), (195.0, 3)]);
    assert_eq!(by_port[1], [(95.0, 1), (160.0, 2), (260.0, 4)]);
    assert_eq!(by_port[2], [(50.0, 1), (100.0, 2), (150.0, 3), (200.0, 4), (250.0, 5)]);
}

/// The slope is 2 until 2.5 s, then -1 until 5 s, then 2 again.
#[test]
fn the_ramp_integrates_across_changes_between_and_on_its_steps() {
    let mut simulation = simulation::<Zigzag>(&[]);
    let sent = outputs(&mut simulation, 7, |ZigzagOutput::Position(position)| Some(position));
    assert_eq!(sent, [(1.0, 2.0), (2.0, 4.0), (3.0, 4.5), (4.0, 3.5), (5.0, 2.5), (6.0, 4.5)]);
    assert_eq!(simulation.statistics().unwrap().position, 6.5);
}

fn erlang_c(servers: u32, load: f64) -> f64 {
    let blocked = (1..=servers).fold(1.0, |b, n| load * b / (f64::from(n) + load * b));
    blocked / (1.0 - load / f64::from(servers) * (1.0 - blocked))
}

#[test]
fn mmc_matches_erlang_c() {
    assert_within(1e-9, erlang_c(3, 2.0), 4.0 / 9.0);
    for (servers, arrivals) in [(3, 2.0), (1, 0.5)] {
        let (count, rate) = (servers.to_string(), arrivals.to_string());
        let mut simulation = simulation::<Mmc>(&[("servers", &count), ("arrival_rate", &rate)]);
        simulation.run_until(Time::from_secs_f64(300_000.0 / arrivals)).unwrap();
        let (result, delayed) = (simulation.statistics().unwrap(), erlang_c(servers, arrivals));
        let wait = delayed / (f64::from(servers) - arrivals);
        assert_within(2.0, result.share_delayed, delayed);
        assert_within(5.0, result.mean_wait, wait);
        assert_within(5.0, result.mean_waiting, wait * arrivals);
        assert_within(1.0, result.utilisation, arrivals / f64::from(servers));
    }
}
