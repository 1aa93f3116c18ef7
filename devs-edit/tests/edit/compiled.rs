//! What edits write goes through the compiler. `.ci/checks/edits.sh` runs these.

use std::{fs, path::Path, process::Command};

use devs_edit::{Edit, Project, Sources};
use fastrand::Rng;

use crate::{
    car_wash, changed, continuous, package, pools,
    random::{AWKWARD, any_edit},
    repository,
};

/// What the examples draw with.
const RANDOM: &str = "rand = { version = '0.9', default-features = false }\nrand_xoshiro = '0.7'\n";

/// Runs cargo in a package of these sources, and returns what it printed.
fn cargo(name: &str, sources: &Sources, command: &str) -> String {
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("edits");
    let folder = scratch.join(name);
    _ = fs::remove_dir_all(&folder);
    for (path, text) in sources {
        fs::create_dir_all(folder.join(path).parent().unwrap()).unwrap();
        fs::write(folder.join(path), text).unwrap();
    }
    let dependency = |name: &str| format!("{name}.path = {:?}\n", repository().join(name));
    let manifest = format!(
        "[package]\nname = {name:?}\nedition = '2024'\n[workspace]\n[profile.dev]\ndebug = false\n[dependencies]\n{}{RANDOM}",
        dependency("devs-core") + &dependency("devs-ode"),
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(repository().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([command, "--quiet", "--message-format=short"]).current_dir(&folder);
    let output = cargo.env("CARGO_TARGET_DIR", scratch.join("target")).output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    let errors: Vec<_> = stderr
        .lines()
        .filter(|line| !line.contains("warning") && !line.contains("help:"))
        .collect();
    assert!(output.status.success(), "in {}:\n{}", folder.display(), errors.join("\n"));
    String::from_utf8(output.stdout).unwrap()
}

/// Queueing theory gives a visit of 315 s. One run of 300 days has a deviation of about 2 s.
#[test]
#[ignore = "compiles a project"]
fn the_car_wash_gives_the_answer_of_theory() {
    let mut sources = car_wash::build().sources().clone();
    let main = "mod model;
        use devs_core::prelude::*;
        fn main() {
            let study = model::Study::construct(Default::default(), &mut construction_stream(0, 0));
            let mut simulation = Simulation::new(study).unwrap();
            simulation.run_until(Time::from_secs(300 * 86_400)).unwrap();
            print!(\"{}\", simulation.statistics().unwrap().visit);
        }";
    sources.insert("src/main.rs".into(), main.into());
    let visit: f64 = cargo("car-wash", &sources, "run").parse().unwrap();
    assert!((visit - 315.0).abs() < 8.0, "{visit}");
}

#[test]
#[ignore = "compiles a project"]
fn a_pool_compiles_with_all_its_ports_coupled() {
    cargo("pool", pools::build().sources(), "check");
}

#[test]
#[ignore = "compiles a project"]
fn a_continuous_model_compiles() {
    cargo("continuous", continuous::build().sources(), "check");
}

/// Whether a user could make this edit without a mistake, and with nothing left to mend.
fn is_sound(edit: &Edit, warnings: &[String]) -> bool {
    let needs_thought = matches!(
        edit,
        Edit::SetFormalism { .. }
            | Edit::SwapComponent { .. }
            | Edit::AddCoupling { .. }
            | Edit::SetArgument { value: Some(_), .. }
            | Edit::Remove { part: devs_edit::picture::Part::Method(_), .. }
    );
    !needs_thought && !warnings.iter().any(|it| it.contains("need"))
}

/// The sources after some random edits.
fn edited(sources: Sources, seed: u64, tries: usize) -> Sources {
    let first = std::env::var("SEED").map_or(0, |seed| seed.parse().unwrap());
    let (mut project, mut rng) = (Project::read(sources), Rng::with_seed(1000 * first + seed));
    for number in 0..tries {
        let model = rng.choice(&project.picture().models).unwrap();
        if let Some(edit) = any_edit(&mut rng, &project, model, number)
            && let Ok(change) = project.edit(&edit)
            && is_sound(&edit, &change.warnings)
        {
            println!("{seed}: {edit:?}");
            project = changed(&project, &change);
        }
    }
    project.sources().clone()
}

#[test]
#[ignore = "compiles a project"]
fn awkward_layouts_compile_after_random_edits() {
    let mut sources = Sources::new();
    for seed in 0..12 {
        let (file, line) = (format!("src/m{seed}.rs"), format!("pub mod m{seed};\n"));
        *sources.entry("src/lib.rs".into()).or_default() += &line;
        let alone = Sources::from([("src/lib.rs".into(), line), (file.clone(), AWKWARD.into())]);
        sources.insert(file.clone(), edited(alone, seed, 40)[&file].clone());
    }
    cargo("awkward", &sources, "check");
}

#[test]
#[ignore = "compiles a project"]
fn the_examples_compile_after_random_edits() {
    let mut sources = package("devs-ms-examples");
    sources.remove("src/main.rs");
    // The first needs the command line, and macros write most of the second, out of any edit's sight.
    let modules = sources["src/lib.rs"].lines().filter(|line| {
        line.ends_with(';')
            && !["catalogue", "devstone", "manual"].iter().any(|it| line.contains(it))
    });
    sources.insert("src/lib.rs".into(), modules.collect::<Vec<_>>().join("\n"));
    cargo("edited-examples", &edited(sources, 0, 400), "check");
}
