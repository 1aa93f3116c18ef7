//! Random networks against Ciw, job by job. Both get the same arrivals, routes and times, so each
//! job must meet the same fate at the same time, and a deadlock must come at the same time.

use std::{
    io::Write,
    process::{Command, Stdio},
};

use super::{
    network::{Call, Network, Outcome, run},
    *,
};

/// A network with the features that Ciw has too, and the same as JSON.
///
/// Ciw's pre-emption and sharing take no account of blocked jobs, so a network has either those or
/// capacities.
fn shared_with_ciw(rng: &mut Stream) -> (Network, String) {
    let mut network = Network::plain(rng, 300, Duration::from_nanos(1));
    let (has_capacities, has_priorities) = (rng.chance(0.6), rng.chance(0.5));
    let has_feedback =
        network.jobs.iter().any(|job| !job.data.is_sorted_by(|a, b| a.station < b.station));
    // Ciw's search for a deadlock knows of neither shifts nor reneging.
    let is_plain = has_capacities && has_feedback;
    let mut stations = Vec::new();
    for station in &mut network.stations {
        let mut shifts = vec![1 + rng.below(3)];
        station.servers = shifts[0].into();
        station.capacity = has_capacities.then(|| shifts[0] + rng.below(4));
        station.sharing = !has_capacities && !has_priorities && rng.chance(0.4);
        station.preemptive = !has_capacities && has_priorities && rng.chance(0.6);
        station.resumption = if rng.chance(0.5) { Resumption::Resume } else { Resumption::Restart };
        if has_priorities {
            station.order = Order::Priority;
        } else if !station.sharing && rng.chance(0.3) {
            station.order = Order::LastIn;
        }
        if !is_plain && !station.sharing && !station.preemptive {
            station.patience = rng.chance(0.4).then(Network::own_patience);
            if rng.chance(0.5) {
                // On a shift with no servers, Ciw ends a blocked job's service again and again.
                shifts.extend([rng.below(3).max(has_capacities.into()), 1 + rng.below(3)]);
                station.servers = Schedule::every(Duration::from_secs(SHIFT), shifts.clone());
                station.shift_change = ShiftChange::NewTeam;
            }
        }
        stations.push(format!(
            r#"{{"shifts": {shifts:?}, "capacity": {}, "sharing": {}, "preemption": "{}", "last_in": {}, "reneging": {}}}"#,
            station.capacity.map_or("null".into(), |capacity| capacity.to_string()),
            station.sharing,
            if station.preemptive { format!("{:?}", station.resumption) } else { String::new() },
            matches!(station.order, Order::LastIn),
            station.patience.is_some(),
        ));
    }
    let jobs = network.jobs.iter().map(|job| {
        let call = |call: &Call| {
            [call.station as f64, call.work.as_secs_f64(), call.patience.as_secs_f64()]
        };
        let (calls, rank) =
            (Vec::from_iter(job.data.iter().map(call)), job.class * usize::from(has_priorities));
        format!(r#"{{"time": {}, "rank": {rank}, "calls": {calls:?}}}"#, job.created.as_secs_f64())
    });
    let (stations, jobs) = (stations.join(", "), Vec::from_iter(jobs).join(", "));
    let json = format!(
        r#"{{"shift": {SHIFT}, "may_deadlock": {is_plain}, "stations": [{stations}], "jobs": [{jobs}]}}"#
    );
    (network, json)
}

const SHIFT: u64 = 7;

/// One line for each network: the time of its deadlock, and then each job's fate and time.
fn ask_ciw(networks: String) -> String {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/blocks/queueing/run_ciw.py");
    let mut python = Command::new("python3");
    let mut python =
        python.arg(script).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    python.stdin.take().unwrap().write_all(networks.as_bytes()).unwrap();
    let output = python.wait_with_output().unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs Ciw; .ci/checks/ciw.sh installs it"]
fn random_networks_run_as_in_ciw() {
    let (networks, texts): (Vec<_>, Vec<_>) =
        (0..120).map(|seed| shared_with_ciw(&mut Stream::new(seed, 2))).unzip();
    let answers = ask_ciw(texts.join("\n"));
    assert_eq!(answers.lines().count(), networks.len());
    let mut seen = std::collections::BTreeMap::new();
    for (seed, (network, answer)) in networks.iter().zip(answers.lines()).enumerate() {
        let Outcome { fates, error } = run(network);
        let deadlock = error.map(|error| ("deadlock", error.time()));
        assert_eq!(answer.split(',').count(), 1 + fates.len());
        for (place, (ours, theirs)) in
            [deadlock].into_iter().chain(fates).zip(answer.split(',')).enumerate()
        {
            let agrees = match (ours, theirs.split_once(' ')) {
                (Some((fate, time)), Some((their_fate, their_time))) => {
                    *seen.entry(fate).or_insert(0) += 1;
                    let gap = time.as_secs_f64() - their_time.parse::<f64>().unwrap();
                    fate == their_fate && gap.abs() < 1e-6
                }
                (ours, theirs) => ours.is_none() && theirs.is_none(),
            };
            assert!(agrees, "network {seed}, entry {place}: {ours:?} here, `{theirs}` in Ciw");
        }
    }
    println!("{seen:?}");
    assert!(seen.keys().eq(&["deadlock", "done", "dropped", "reneged"]), "{seen:?}");
}
