//! The queueing studies, against the same studies in Ciw 3.2.7 and SimPy 4.1.2.

use devs_core::prelude::*;
use devs_ms_examples::{
    cellular::Cellular,
    emergency::{Emergency, EmergencyParameters},
    machine_shop::MachineShop,
    renege::Renege,
};

/// A statistic's name, its mean over the other tool's runs, and the standard deviation of one run.
type Reference = (&'static str, f64, f64);

/// Checks that each mean over our runs is within 3.5 standard errors of that over theirs.
#[track_caller]
fn assert_agrees<M: Model<Base = Nanos> + Construct<Parameters: Clone>>(
    parameters: M::Parameters,
    [warm_up, end]: [Time; 2],
    [our_runs, their_runs]: [u64; 2],
    references: &[Reference],
) {
    let mut tallies = vec![Tally::new(); references.len()];
    for replication in 0..our_runs {
        let model = M::construct(parameters.clone(), &mut construction_stream(0, replication));
        let mut sim = Simulation::builder(model).replication(replication).build().unwrap();
        sim.run_until(warm_up).unwrap();
        sim.end_warm_up().unwrap();
        sim.run_until(end).unwrap();
        let summary = sim.summary().unwrap();
        for (tally, (name, ..)) in tallies.iter_mut().zip(references) {
            tally.add(summary.get(name).unwrap().as_f64().unwrap());
        }
    }
    for (tally, (name, mean, std_dev)) in tallies.iter().zip(references) {
        let error = std_dev * (1.0 / our_runs as f64 + 1.0 / their_runs as f64).sqrt();
        assert!((tally.mean() - mean).abs() < 3.5 * error, "{name} is {}", tally.mean());
    }
}

#[test]
fn the_emergency_department_agrees_with_ciw() {
    let days = [2, 30].map(Time::from_days);
    let peaked = [
        ("triage_wait", 377.58, 86.77),
        ("triage_blocked", 115.103, 25.29),
        ("urgent_wait", 224.386, 32.45),
        ("minor_wait", 450.79, 63.59),
        ("doctor_blocked", 121.509, 32.86),
        ("admitted", 663.87, 21.49),
        ("turned_away", 45.24, 23.15),
    ];
    assert_agrees::<Emergency>(Default::default(), days, [25, 100], &peaked);
    let flat = [
        ("triage_wait", 617.757, 99.55),
        ("triage_blocked", 181.147, 24.19),
        ("urgent_wait", 282.347, 27.58),
        ("minor_wait", 690.881, 58.49),
        ("doctor_blocked", 100.807, 26.25),
        ("admitted", 651.43, 24.2),
        ("turned_away", 99.02, 30.39),
    ];
    let parameters = EmergencyParameters { doctors: [3; 3], ..Default::default() };
    assert_agrees::<Emergency>(parameters, days, [25, 100], &flat);
}

#[test]
fn the_machine_shop_agrees_with_simpy() {
    let references =
        [("parts", 3313.02, 38.92), ("preemptions", 242.13, 16.27), ("other_jobs", 241.415, 22.04)];
    let days = [0, 28].map(Time::from_days);
    assert_agrees::<MachineShop>(Default::default(), days, [10, 200], &references);
}

#[test]
fn the_bank_with_reneging_agrees_with_simpy() {
    let references = [
        ("reneged", 0.5075, 0.01183),
        ("wait_served", 0.181227, 0.01525),
        ("wait_reneged", 1.97495, 0.01711),
    ];
    let times = [Time::ZERO, Time::INFINITY];
    assert_agrees::<Renege>(Default::default(), times, [50, 200], &references);
}

#[test]
fn the_cellular_calls_agree_with_simpy() {
    let references = [("blocked", 0.049_107_3, 0.004_158), ("dropped", 0.078_885_1, 0.005_584)];
    let hours = [0, 4].map(Time::from_hours);
    assert_agrees::<Cellular>(Default::default(), hours, [20, 100], &references);
}
