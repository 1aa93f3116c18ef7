//! Tables 1 and 2 of Nutaro's paper, row by row.

use std::collections::BTreeMap;

use devs_core::message::Shown;
use devs_core::prelude::*;
use devs_ms_examples::job_server::{JobServers, TextbookServer, UpdateServer};

use crate::simulation;

coupled! {
    #[super_dense]
    pub struct Bench<M: Model<Base = Nanos>> {
        inputs { job: DenseDuration }
        outputs { left: usize }
        components { server: M }
        couplings {
            self.job -> server.job;
            server.left -> self.left;
        }
    }
}

fn pair<T: Message>(text: &str) -> T {
    T::parse(text).unwrap()
}

/// A round delivers what was sent in the instant before its own.
fn before(round: DenseTime) -> DenseTime {
    DenseTime::new(round.real(), round.counter() - 1)
}

const TABLE_1_JOBS: [(&str, &str); 2] = [("(1s, 0)", "(0, 1)"), ("(1s, 10)", "(1s, 0)")];

/// One row for each instant at which a state begins or ends: `t queue e ta x output`.
fn trajectory(server: TextbookServer, jobs: &[(&str, &str)]) -> Vec<String> {
    let mut simulation = Simulation::new(Bench { server }).unwrap();
    let jobs: BTreeMap<_, _> = jobs.iter().map(|&(t, job)| (pair(t), pair(job))).collect();
    for (&instant, &job) in &jobs {
        simulation.schedule_dense(instant, BenchInput::Job(job)).unwrap();
    }
    let mut rows = BTreeMap::new();
    let (mut began, mut elapsed) = (DenseTime::ZERO, simulation.model().server.elapsed);
    loop {
        let server = &simulation.model().server;
        let (queue, advance) = (Shown(&server.queue).to_string(), server.time_advance());
        let mut row = |t: DenseTime, e: DenseDuration, output: Option<usize>| {
            let (x, output) = (Shown(&jobs.get(&t).copied()).to_string(), Shown(&output));
            rows.insert(t, format!("{t} {queue} {e} {advance} {x} {output}").replace("None", "-"));
        };
        row(began, elapsed, None);
        let mut output = None;
        if simulation.step_with(|_, BenchOutput::Left(n)| output = Some(n)).unwrap().is_none() {
            return rows.into_values().collect();
        }
        row(before(simulation.instant()), simulation.model().server.elapsed, output);
        (began, elapsed) = (simulation.instant(), DenseDuration::ZERO);
    }
}

#[test]
fn table_1() {
    assert_eq!(
        trajectory(TextbookServer::default(), &TABLE_1_JOBS),
        [
            "(0s, 0) [] (0s, 0) inf - -",
            "(1s, 0) [] (1s, 0) inf (0s, 1) -",
            "(1s, 1) [(0s, 1)] (0s, 0) (0s, 1) - -",
            "(1s, 2) [(0s, 1)] (0s, 1) (0s, 1) - 0",
            "(1s, 3) [] (0s, 0) inf - -",
            "(1s, 10) [] (0s, 7) inf (1s, 0) -",
            "(1s, 11) [(1s, 0)] (0s, 0) (1s, 0) - -",
            "(2s, 0) [(1s, 0)] (1s, 0) (1s, 0) - 0",
            "(2s, 1) [] (0s, 0) inf - -",
        ]
    );
}

#[test]
fn table_2() {
    let server = TextbookServer { queue: pair("[2s]"), elapsed: pair("1s") };
    assert_eq!(
        trajectory(server, &[("(1s, 0)", "(0, 0)")]),
        [
            "(0s, 0) [(2s, 0)] (1s, 0) (2s, 0) - -",
            "(1s, 0) [(2s, 0)] (2s, 0) (2s, 0) (0s, 0) 0",
            "(1s, 1) [(0s, 0)] (0s, 0) (0s, 0) - 0",
            "(1s, 2) [] (0s, 0) inf - -",
        ]
    );
}

/// The instants at which the update form sends.
fn departures(jobs: &[(&str, &str)]) -> Vec<String> {
    let mut simulation = Simulation::new(Bench { server: UpdateServer::default() }).unwrap();
    for &(instant, job) in jobs {
        simulation.schedule_dense(pair(instant), BenchInput::Job(pair(job))).unwrap();
    }
    let (mut instants, mut sent) = (Vec::new(), false);
    while simulation.step_with(|_, _| sent = true).unwrap().is_some() {
        instants
            .extend(std::mem::take(&mut sent).then(|| before(simulation.instant()).to_string()));
    }
    instants
}

#[test]
fn the_update_form_sends_at_the_instants_of_table_1() {
    assert_eq!(departures(&TABLE_1_JOBS), ["(1s, 2)", "(2s, 0)"]);
}

/// Table 2's jobs. The second arrives at (1, 1), and `update` must return a later instant.
#[test]
fn in_the_update_form_an_empty_job_takes_one_instant() {
    assert_eq!(departures(&[("0", "1s"), ("1s", "0")]), ["(1s, 0)", "(1s, 2)"]);
}

#[test]
fn the_two_agree_on_random_jobs() {
    let mut simulation = simulation::<JobServers>(&[]);
    simulation.run_until(Time::from_secs(1000)).unwrap();
    let result = simulation.statistics().unwrap();
    assert!(result.same > 950);
    assert_eq!(result.different, 0);
}
