//! Exported models, with their behaviour filled in, on the PyDEVS kernel of DEVSimPy.

use std::{
    fmt::Write,
    fs::{self, File},
    path::Path,
    process::Command,
};

use devs_core::{description::Description, prelude::*};
use devs_ms_examples::net_switch::{NetSwitch, NetSwitchInput, NetSwitchOutput, Processor, Switch};

use crate::{convert, describe};

coupled! {
    /// Nested, with an array, and with ties that the select rules decide against declaration order.
    struct Contest {
        inputs { job: u32 }
        outputs { done: u32 }
        components {
            switch: Switch,
            pair: [Processor; 2] { service: Duration::from_secs(2) },
            net: NetSwitch { service: Duration::from_secs(4) },
        }
        couplings {
            self.job -> switch.job;
            switch.left -> pair[0].job;
            switch.right -> pair[1].job;
            switch.right -> net.job;
            pair[*].done -> self.done;
            net.done -> self.done;
        }
        select { [net, pair]; [pair[1], pair[0]]; }
    }
}

/// Whole seconds, so that many events tie.
fn jobs() -> impl Iterator<Item = (u64, u32)> {
    let (mut rng, mut now) = (Stream::new(5, 0), 0);
    (1..=200).map(move |job| {
        now += rng.below(4_u64);
        (now, job)
    })
}

fn ours<M: Model<Base = Nanos> + Construct>(
    input: fn(u32) -> M::Input,
    job: fn(M::Output) -> u32,
) -> String {
    let model = M::construct(Default::default(), &mut Stream::new(0, 0));
    let mut simulation = Simulation::new(model).unwrap();
    for (seconds, job) in jobs() {
        simulation.schedule(Time::from_secs(seconds), input(job)).unwrap();
    }
    let mut lines = String::new();
    let print = |time: Time, output| writeln!(lines, "{} {}", time.as_secs(), job(output)).unwrap();
    simulation.run_until_with(Time::INFINITY, print).unwrap();
    assert!(lines.lines().count() >= 200);
    lines
}

fn theirs(pivot: &Path, class: &str) -> String {
    let inputs = pivot.with_file_name("inputs");
    fs::write(
        &inputs,
        String::from_iter(jobs().map(|(seconds, job)| format!("{seconds} {job}\n"))),
    )
    .unwrap();
    let mut python = Command::new("python3");
    python.arg("tests/convert/run_pydevs.py").arg(convert(pivot, "pydevs", "model.py")).arg(class);
    let output = python.stdin(File::open(inputs).unwrap()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs Python with devsimpy; .ci/checks/pydevs.sh runs it"]
fn the_switch_network_gives_our_outputs() {
    let folder = tempfile::tempdir().unwrap();
    let expected = ours::<NetSwitch>(NetSwitchInput::Job, |NetSwitchOutput::Done(job)| job);
    assert_eq!(theirs(&describe(folder.path()), "NetSwitch"), expected);
}

#[test]
#[ignore = "needs Python with devsimpy; .ci/checks/pydevs.sh runs it"]
fn select_rules_break_ties_as_ours_do() {
    let folder = tempfile::tempdir().unwrap();
    let mut pivot = serde_json::to_value(Description::of_type::<Contest>()).unwrap();
    (pivot["format"], pivot["version"]) = ("devs-pivot".into(), 1.into());
    let path = folder.path().join("contest.json");
    fs::write(&path, pivot.to_string()).unwrap();
    let expected = ours::<Contest>(ContestInput::Job, |ContestOutput::Done(job)| job);
    assert_eq!(theirs(&path, "Contest"), expected);

    let mut models = pivot["models"].as_array_mut().unwrap().iter_mut();
    models.find(|model| model["name"] == "Contest").unwrap()["select"] = serde_json::json!([]);
    fs::write(&path, pivot.to_string()).unwrap();
    fs::remove_file(path.with_file_name("model.py")).unwrap();
    assert_ne!(theirs(&path, "Contest"), expected, "the inputs must make the rules matter");
}
