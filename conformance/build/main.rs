//! Writes `coupled!` models for every file in `cases/`, and for some random topologies.

mod emit;
mod random;
#[path = "../src/topology.rs"]
mod topology;

use std::{env, error::Error, fs, path::Path};

use emit::Purpose;
use topology::{Formalism, Topology};

/// The variable that sets how many random topologies each formalism gets.
const TOPOLOGIES: &str = "CONFORMANCE_TOPOLOGIES";

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=cases");
    println!("cargo::rerun-if-env-changed={TOPOLOGIES}");
    let out = env::var("OUT_DIR")?;
    fs::write(Path::new(&out).join("cases.rs"), cases()?)?;
    let count = env::var(TOPOLOGIES).map_or(Ok(1), |count| count.parse());
    let count = count.map_err(|error| format!("{TOPOLOGIES}: {error}"))?;
    fs::write(Path::new(&out).join("random.rs"), random_topologies(count)?)?;
    Ok(())
}

fn cases() -> Result<String, Box<dyn Error>> {
    let files = fs::read_dir("cases")?.map(|entry| Ok(entry?.path()));
    let mut files = files.collect::<std::io::Result<Vec<_>>>()?;
    files.retain(|path| path.extension().is_some_and(|extension| extension == "json"));
    files.sort();
    let module = |path: &Path| -> Result<String, Box<dyn Error>> {
        let text = fs::read_to_string(path)?;
        let text = text.trim_start_matches('\u{feff}');
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        let name = stem.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
        let topology: Topology = serde_json::from_str(text)?;
        Ok(emit::module(&format!("case_{name}"), &topology, text, Purpose::Case)?)
    };
    let located = |path: &Path| module(path).map_err(|it| format!("{}: {it}", path.display()));
    Ok(files.iter().map(|path| located(path)).collect::<Result<_, _>>()?)
}

fn random_topologies(count: u64) -> Result<String, Box<dyn Error>> {
    let mut code = String::new();
    for number in 0..count {
        for (formalism, seed) in
            [(Formalism::Classic, 2 * number), (Formalism::Parallel, 2 * number + 1)]
        {
            // Without select rules, a Classic model has a flat twin too.
            let selects = formalism == Formalism::Classic && number % 2 == 0;
            let topology = random::topology(formalism, selects, seed);
            let name = format!("{formalism:?}_{number}").to_lowercase();
            let json = serde_json::to_string(&topology)?;
            code += &emit::module(&name, &topology, &json, Purpose::Trials)?;
        }
    }
    Ok(code)
}
