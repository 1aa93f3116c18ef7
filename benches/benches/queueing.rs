//! The examples `emergency` and `renege`, against the same studies in Ciw and SimPy.
//!
//! `python3` must have the packages of `benches/python/requirements.txt`.

use std::process::Command;

use benches::harness::{Spread, timed};
use devs_core::prelude::*;
use devs_ms_examples::{emergency::Emergency, renege::Renege};

const ROUNDS: u64 = 5;
const OUR_RUNS: u64 = 200;
const THEIR_RUNS: u64 = 4;
const TOOLS: [&str; 2] = ["Ciw", "SimPy"];

/// One replication, from building the model to reading its statistics.
struct Run {
    seconds: f64,
    statistics: Vec<f64>,
}

fn ours<M: Model<Base = Nanos> + Construct>(warm_up: Time, end: Time, replication: u64) -> Run {
    let (statistics, seconds) = timed(|| {
        let model = M::construct(Default::default(), &mut construction_stream(0, replication));
        let mut sim = Simulation::builder(model).replication(replication).build()?;
        if !warm_up.is_zero() {
            sim.run_until(warm_up)?;
            sim.end_warm_up()?;
        }
        sim.run_until(end)?;
        sim.summary()
    });
    let statistics = statistics.expect("the example runs");
    Run { seconds, statistics: statistics.iter().filter_map(|(_, value)| value.as_f64()).collect() }
}

fn theirs(study: &str, tool: &str, round: u64) -> Vec<Run> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/python/studies.py");
    let arguments = [script, study, tool, &round.to_string(), &THEIR_RUNS.to_string()];
    let output = Command::new("python3").args(arguments).output().expect("python3 is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let run = |line: &str| {
        let mut numbers = line.split(' ').map(|number| number.parse().expect("a number"));
        Run { seconds: numbers.next().expect("a time"), statistics: numbers.collect() }
    };
    String::from_utf8_lossy(&output.stdout).lines().map(run).collect()
}

fn tally<'a>(runs: impl IntoIterator<Item = &'a Run>, value: impl Fn(&Run) -> f64) -> Tally {
    let mut tally = Tally::new();
    runs.into_iter().for_each(|run| tally.add(value(run)));
    tally
}

/// A time counts only if both sides did the same study: each mean within four standard errors.
fn check(name: &str, ours: &[Vec<Run>], theirs: &[Vec<Run>]) {
    assert_eq!(ours[0][0].statistics.len(), theirs[0][0].statistics.len(), "{name}");
    for index in 0..ours[0][0].statistics.len() {
        let [ours, theirs] = [ours, theirs]
            .map(|rounds| tally(rounds.iter().flatten(), |run| run.statistics[index]));
        let weight = 1.0 / ours.count() as f64 + 1.0 / theirs.count() as f64;
        let (here, there, error) = (ours.mean(), theirs.mean(), ours.std_dev() * weight.sqrt());
        assert!(
            (here - there).abs() < 4.0 * error,
            "{name}: statistic {index} is {there}, not {here}"
        );
    }
}

fn compare(study: &str, run: impl Fn(u64) -> Run) {
    let (mut our_rounds, mut their_rounds) = (Vec::new(), TOOLS.map(|_| Vec::new()));
    for round in 0..ROUNDS {
        our_rounds.push(Vec::from_iter((round * OUR_RUNS..(round + 1) * OUR_RUNS).map(&run)));
        for (tool, rounds) in TOOLS.iter().zip(&mut their_rounds) {
            rounds.push(theirs(study, tool, round));
        }
    }
    let millis = |runs: &Vec<Run>| tally(runs, |run| run.seconds * 1e3).mean();
    let median = |rounds: &[Vec<Run>]| Spread::of(rounds.iter().map(millis)).median;
    for (tool, rounds) in TOOLS.iter().zip(&their_rounds) {
        check(&format!("{study} in {tool}"), &our_rounds, rounds);
        let ratios =
            rounds.iter().zip(&our_rounds).map(|(theirs, ours)| millis(theirs) / millis(ours));
        let Spread { low, median: ratio, high } = Spread::of(ratios);
        let (here, there) = (median(&our_rounds), median(rounds));
        println!(
            "| {study} | {tool} | {here:.2} | {there:.0} | {ratio:.0} | {low:.0} to {high:.0} |"
        );
    }
}

fn main() {
    println!("| Study | Against | Ours (ms) | Theirs (ms) | Times as fast | Range |");
    println!("|---|---|---|---|---|---|");
    compare("emergency", |run| ours::<Emergency>(Time::from_days(2), Time::from_days(30), run));
    compare("renege", |run| ours::<Renege>(Time::ZERO, Time::INFINITY, run));
}
