//! Snapshots of version 1 that hold the toolkit's own types in the midst of their work.
//!
//! A snapshot holds the private fields of those types. If one of these tests fails, a user's file no
//! longer carries on as it should: undo the change, or raise the version and go on reading this one.
//! The models and the samples must stay as they are.

mod blocks;
mod parts;
mod queueing;

use std::{fs, path::Path};

use devs_core::{
    prelude::*,
    save::Snapshot,
    statistics::{Summary, Value},
};

const WARM_UP: Time = Time::from_secs(20);
const SAVED_AT: Time = Time::from_secs(200);
const END: Time = Time::from_secs(400);

/// Restores the sample `name`, and runs it on beside a run that was never saved.
///
/// The state is saved in the middle of an instant, at the first step from `SAVED_AT` on after which
/// the model `is_busy`. So messages that have yet to leave are in it too.
fn assert_carries_on<M: Model<Base = Nanos> + Construct>(
    name: &str,
    is_busy: fn(&Summary) -> bool,
) {
    let model = || M::construct(Default::default(), &mut construction_stream(0, 0));
    let mut unbroken = Simulation::new(model()).unwrap();
    unbroken.run_until(WARM_UP).unwrap();
    unbroken.end_warm_up().unwrap();
    unbroken.run_until(SAVED_AT).unwrap();
    while !(unbroken.next_time() == unbroken.now() && is_busy(&everything(&unbroken))) {
        assert!(unbroken.now() < END, "the model is never busy");
        unbroken.step().unwrap();
    }

    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("samples/states/{name}.save"));
    if !path.exists() {
        fs::write(&path, unbroken.save().unwrap().to_bytes()).unwrap();
        panic!("{} is new: check it in", path.display());
    }
    let snapshot = Snapshot::from_bytes(&fs::read(path).unwrap()).unwrap();
    let mut restored = Simulation::restore(model(), &snapshot).unwrap();
    assert_eq!(restored.now(), unbroken.now());
    for simulation in [&mut unbroken, &mut restored] {
        simulation.run_until(END).unwrap();
    }
    assert_eq!(restored.events(), unbroken.events());
    let [found, expected] = [&restored, &unbroken].map(everything);
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected.iter()) {
        // The solver's last digits may differ from those of the machine that saved the sample.
        let is_close = matches!((found.1, expected.1), (Value::Number(one), Value::Number(other))
            if (one - other).abs() <= 1e-9 * other.abs());
        assert!(found == expected || is_close, "{found:?} should be {expected:?}");
    }
}

/// The statistics of every component, and the watched variables that are numbers.
fn everything<M: Model>(simulation: &Simulation<M>) -> Summary {
    let mut all = simulation.inner_summary(&|_| true).unwrap();
    let parts = devs_core::inspect::Parts::of(simulation.model());
    for watched in parts.watched(&|_| true) {
        if let Ok(number) = parts.show(&watched).to_string().parse() {
            all.push(format!("now {}", watched.path()), Value::Number(number));
        }
    }
    all
}

/// Whether each of these values is above zero.
fn has_all(summary: &Summary, names: &[&str]) -> bool {
    let value = |name: &&str| summary.get(name).unwrap_or_else(|| panic!("no `{name}`")).as_f64();
    names.iter().all(|name| value(name) > Some(0.0))
}
