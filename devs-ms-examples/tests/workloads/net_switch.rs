use crate::construct;
use devs_core::prelude::*;
use devs_ms_examples::net_switch::*;

/// Sends (second, job) pairs in, and returns those that come out before `end`.
fn run(jobs: &[(u64, u32)], end: Time) -> (Vec<(u64, u32)>, Simulation<NetSwitch>) {
    let mut sim = Simulation::new(construct::<NetSwitch>(Default::default())).unwrap();
    for &(second, job) in jobs {
        sim.schedule(Time::from_secs(second), NetSwitchInput::Job(job)).unwrap();
    }
    let mut done = Vec::new();
    let record = |time: Time, NetSwitchOutput::Done(job)| done.push((time.as_secs(), job));
    sim.run_until_with(end, record).unwrap();
    (done, sim)
}

#[test]
fn jobs_alternate_and_wait_their_turn() {
    // Job 3 finds p1 busy until 3 s; job 4 finds p2 idle again.
    let (done, _) = run(&[(0, 1), (1, 2), (2, 3), (5, 4)], Time::INFINITY);
    assert_eq!(done, [(3, 1), (4, 2), (6, 3), (8, 4)]);
}

#[test]
fn simultaneous_jobs_are_not_lost() {
    let (done, _) = run(&[(1, 1), (1, 2), (1, 3), (1, 4), (1, 5)], Time::INFINITY);
    assert_eq!(done, [(4, 1), (4, 2), (7, 3), (7, 4), (10, 5)]);
}

#[test]
fn a_job_that_arrives_as_another_ends_delays_neither() {
    let (done, _) = run(&[(0, 1), (1, 2), (3, 3)], Time::INFINITY);
    assert_eq!(done, [(3, 1), (4, 2), (6, 3)]);
}

#[test]
fn statistics_count_finished_and_unfinished_jobs() {
    let (_, sim) = run(&[(0, 1), (0, 2), (0, 3)], Time::from_secs(5));
    let statistics = sim.statistics().unwrap();
    assert_eq!((statistics.completed, statistics.backlog), (2, 1));
}
