//! One station, in runs worked by hand.

use devs_core::message::Datum;

use super::*;

/// Gives a station jobs, numbered from 0, each at a second and of a class. Returns what left it
/// until the second `end`, as in `1 done 10s`.
fn run(settings: &str, jobs: &[(u64, usize)], end: u64) -> (String, Simulation<Station>) {
    let mut sim = with::<Station>(settings);
    for (id, &(second, class)) in (0..).zip(jobs) {
        sim.schedule(at(second), StationInput::Job(job(id, class))).unwrap();
    }
    let mut log = Vec::new();
    sim.run_until_with(at(end), |time, output| match output {
        StationOutput::Done(job) => log.push(format!("{} done {time}", job.id)),
        StationOutput::Dropped(job) => log.push(format!("{} dropped {time}", job.id)),
        StationOutput::Balked(job) => log.push(format!("{} balked {time}", job.id)),
        StationOutput::Reneged(job) => log.push(format!("{} reneged {time}", job.id)),
        _ => {}
    })
    .unwrap();
    (log.join(", "), sim)
}

fn log(settings: &str, jobs: &[(u64, usize)]) -> String {
    run(settings, jobs, 1000).0
}

#[test]
fn priorities_and_shifts_preempt_the_job_that_began_last() {
    let settings = "service=[4s, 10s]; order=Priority; preemptive=true; shift_change=Preempt; \
                    servers=2 for 6s, 1 for 6s, 0 for 8s, 2 for inf";
    let (log, sim) = run(settings, &[(0, 1), (0, 1), (1, 0)], 30);
    assert_eq!(log, "2 done 5s, 0 done 10s, 1 done 26s");
    let statistics = sim.statistics().unwrap();
    assert_eq!(statistics.utilisation, 24.0 / 38.0);
    assert_eq!((statistics.interrupted, statistics.wait.max()), (3, 16.0));
    assert_eq!(statistics.class[0].utilisation, 4.0 / 38.0);
    assert_eq!(statistics.class[1].mean_present, 36.0 / 30.0);
    assert_eq!(statistics.class[7].served, 0);
}

#[test]
fn each_order_takes_its_own_job_next() {
    let jobs = [(0, 0), (1, 1), (2, 2), (3, 0), (4, 1)];
    for (order, ids) in [
        ("FirstIn", "01234"),
        ("LastIn", "04321"),
        ("Priority", "03142"),
        ("Ranks([1, 1, -1])", "02134"),
        ("Smallest", "01423"),
    ] {
        let log = log(&format!("service=[9s, 5s, 7s]; order={order}"), &jobs);
        assert_eq!(String::from_iter(log.split(", ").map(|entry| &entry[..1])), ids, "{order}");
    }
}

#[test]
fn an_interrupted_job_resumes_restarts_or_draws_again() {
    let end = |service, resumption| {
        let rest = "order=Priority; preemptive=true";
        let settings = format!("service=[2s, {service}]; resumption={resumption}; {rest}");
        run(&settings, &[(0, 1), (3, 0)], 99).1.statistics().unwrap().class[1].stay.mean()
    };
    assert_eq!(["Resume", "Restart", "Redraw"].map(|how| end("10s", how)), [12.0, 15.0, 15.0]);
    let [resumed, restarted, redrawn] =
        ["Resume", "Restart", "Redraw"].map(|how| end("uniform(10s, 20s)", how));
    assert!((restarted - resumed - 3.0).abs() < 1e-9);
    assert!(redrawn != restarted && (15.0..25.0).contains(&redrawn));
}

#[test]
fn busy_servers_stay_on_alone_or_beside_a_new_team() {
    let outcome = |change| {
        let settings = format!("service=8s; servers=2 for 5s, 1 for inf; shift_change={change}");
        let (log, sim) = run(&settings, &[(0, 0), (1, 0), (2, 0)], 20);
        let statistics = sim.statistics().unwrap();
        (log, statistics.overtime, statistics.utilisation)
    };
    assert_eq!(outcome("Overtime"), ("0 done 8s, 1 done 9s, 2 done 17s".into(), 3.0, 24.0 / 28.0));
    assert_eq!(outcome("NewTeam"), ("0 done 8s, 1 done 9s, 2 done 13s".into(), 7.0, 24.0 / 32.0));
}

#[test]
fn jobs_are_lost_in_three_ways() {
    let jobs = [(0, 0), (1, 0), (2, 0), (3, 0)];
    assert_eq!(
        log("service=5s; capacity=2", &jobs),
        "2 dropped 2s, 3 dropped 3s, 0 done 5s, 1 done 10s"
    );
    for balking in ["balk_at=2", "balk_chances=[0, 0, 1]"] {
        let log = log(&format!("service=5s; {balking}"), &jobs);
        assert_eq!(log, "3 balked 3s, 0 done 5s, 1 done 10s, 2 done 15s");
    }
    // Job 1 gets the server just as its patience ends.
    assert_eq!(
        log("service=5s; patience=4s", &jobs),
        "0 done 5s, 2 reneged 6s, 3 reneged 7s, 1 done 10s"
    );
    assert_eq!(log("service=5s; patience=0s", &jobs[..2]), "1 reneged 1s, 0 done 5s");
}

#[test]
fn a_job_that_leaves_makes_room_for_one_that_comes_just_then() {
    assert_eq!(log("service=5s; capacity=1", &[(0, 0), (5, 0)]), "0 done 5s, 1 done 10s");
}

#[test]
fn a_job_that_is_preempted_as_it_begins_can_still_renege() {
    let settings = "service=5s; patience=6s; order=Priority; preemptive=true";
    assert_eq!(log(settings, &[(0, 1), (1, 1), (5, 0)]), "0 done 5s, 1 reneged 7s, 2 done 10s");
}

#[test]
fn a_server_wears_out_all_the_time_or_only_at_work() {
    let (settings, jobs) = ("service=4s; uptime=10s; repair=3s", [(8, 0), (30, 0), (30, 0)]);
    let (log, sim) = run(settings, &jobs, 39);
    // It is down from 10, 23 and 36 s.
    assert_eq!(log, "0 done 15s, 1 done 34s");
    let statistics = sim.statistics().unwrap();
    assert_eq!((statistics.failures, statistics.share_down), (3, 9.0 / 39.0));
    let (log, sim) = run(&format!("{settings}; fails_when_idle=false"), &jobs, 99);
    assert_eq!(log, "0 done 12s, 1 done 34s, 2 done 41s");
    assert_eq!(sim.statistics().unwrap().failures, 1);
}

#[test]
fn shared_servers_slow_down_for_each_further_job() {
    let (settings, jobs) = ("service=[4s, 1s]; sharing=true", [(0, 0), (1, 1), (2, 0)]);
    assert_eq!(log(settings, &jobs), "1 done 3.5s, 0 done 7.5s, 2 done 9s");
    let statistics = run(settings, &jobs, 3).1.statistics().unwrap();
    assert!((statistics.utilisation - 1.0).abs() < 1e-12);
    assert!((statistics.class[1].utilisation - 5.0 / 18.0).abs() < 1e-12);
    let paused = "service=4s; sharing=true; servers=2 for 1s, 0 for 2s, 1 for inf";
    assert_eq!(log(paused, &[(0, 0), (0, 0)]), "0 done 9s, 1 done 9s");
}

#[test]
fn after_a_warm_up_visits_count_whole_and_levels_in_part() {
    let (_, mut sim) = run("service=10s", &[(0, 0), (0, 0), (0, 0)], 15);
    sim.end_warm_up().unwrap();
    sim.run_until(at(35)).unwrap();
    let statistics = sim.statistics().unwrap();
    assert_eq!((statistics.served, statistics.wait.mean()), (2, 15.0));
    assert_eq!((statistics.utilisation, statistics.mean_present), (0.75, 1.0));
    assert_eq!((statistics.mean_waiting, statistics.class[0].mean_waiting), (0.25, 0.25));
}

#[test]
fn each_visit_gives_one_record() {
    let mut sim = with::<Station>("service=5s; capacity=3; patience=[4s, 1s]");
    sim.set_recording(true);
    for (id, second, class) in [(0, 0, 0), (1, 1, 0), (2, 2, 1), (3, 2, 0)] {
        sim.schedule(at(second), StationInput::Job(job(id, class))).unwrap();
    }
    sim.run_until(Time::INFINITY).unwrap();
    let rows = sim.take_records().into_iter().map(|record| {
        let Datum::Fields(fields) = record.datum else { panic!("{record:?}") };
        let texts = fields.iter().map(|(_, value)| match value {
            Datum::Integer(integer) => integer.to_string(),
            Datum::Time(time) => time.as_secs_f64().to_string(),
            Datum::Text(text) => text.to_string(),
            other => panic!("{other:?}"),
        });
        format!("{}: {}", record.time, Vec::from_iter(texts).join(" "))
    });
    // The id, class, creation, outcome, arrival, wait, service and time blocked.
    let expected = [
        "2s: 3 0 2 Dropped 2 0 0 0",
        "3s: 2 1 2 Reneged 2 1 0 0",
        "5s: 0 0 0 Served 0 0 5 0",
        "10s: 1 0 1 Served 1 4 5 0",
    ];
    assert_eq!(Vec::from_iter(rows), expected);
}
