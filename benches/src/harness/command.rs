//! The command line of `cargo bench`.

use super::{Workload, chart, measure::measure, summary, table};
use std::error::Error;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const HELP: &str = "\
Usage: cargo bench -p benches [--features peers] -- [OPTIONS] [FILTER]...

Runs the workloads whose names end with a FILTER, or failing that contain it (default: all).

Options:
  --rounds N       how many times each contestant runs (default: 5)
  --only NAMES     run only these contestants, separated by commas
  --once NAME      run one contestant once, for a profiler
  --summary FILE   also write a short table of the main workloads
  --chart FILE     also draw those as SVG; a relative path starts at the repository's root
  --list           name the workloads and their contestants";

/// Runs the comparison that the command line asks for.
pub fn main(workloads: Vec<Workload>) -> ExitCode {
    match run(workloads, pico_args::Arguments::from_env()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(workloads: Vec<Workload>, mut args: pico_args::Arguments) -> Result<(), Box<dyn Error>> {
    if args.contains(["-h", "--help"]) {
        println!("{HELP}");
        return Ok(());
    }
    // Cargo passes this under `cargo bench`, and it means nothing here.
    args.contains("--bench");
    let list = args.contains("--list");
    let once: Option<String> = args.opt_value_from_str("--once")?;
    let only: Option<String> = args.opt_value_from_str("--only")?;
    let summary: Option<PathBuf> = args.opt_value_from_str("--summary")?;
    let chart: Option<PathBuf> = args.opt_value_from_str("--chart")?;
    let rounds: Option<NonZeroUsize> = args.opt_value_from_str("--rounds")?;
    let rounds = rounds.map_or(if once.is_some() { 1 } else { 5 }, NonZeroUsize::get);
    let filters: Vec<_> = args.finish().iter().map(|arg| arg.display().to_string()).collect();
    if let Some(option) = filters.iter().find(|filter| filter.starts_with('-')) {
        return Err(format!("unknown option `{option}`\n\n{HELP}").into());
    }

    let mut workloads = matching(workloads, &filters)?;
    if let Some(names) = once.or(only) {
        keep_contestants(&mut workloads, &names)?;
    }
    if list {
        println!("{}", catalogue(&workloads));
        return Ok(());
    }

    let results = measure(&workloads, rounds, |round| eprintln!("round {}/{rounds}", round + 1))?;
    for results in &results {
        let (name, outcome) = (&results.workload.name, results.outcome);
        eprintln!("{name}: {} events, result {}", outcome.events, outcome.result);
    }
    println!("\n{}", table::markdown(&results));
    println!("Thread processor time. Medians and ranges of {rounds} interleaved round(s).");
    let rows = summary::rows(&results);
    if let Some(path) = summary {
        write(&path, &summary::markdown(&rows))?;
    }
    match chart {
        Some(_) if rows.is_empty() => Err("the chart shows none of these workloads".into()),
        Some(path) => Ok(write(&path, &chart::svg(&rows))?),
        None => Ok(()),
    }
}

fn write(path: &Path, text: &str) -> Result<(), String> {
    // Cargo starts a benchmark in its package's folder, wherever the command was typed.
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path);
    std::fs::write(&path, text).map_err(|error| format!("cannot write {}: {error}", path.display()))
}

fn matching(mut workloads: Vec<Workload>, filters: &[String]) -> Result<Vec<Workload>, String> {
    let mut chosen = Vec::new();
    for filter in filters {
        let names = || workloads.iter().map(|workload| workload.name.clone());
        // Endings go first so that `phold-100` does not bring `phold-1000000` along.
        let mut found: Vec<_> = names().filter(|name| name.ends_with(filter)).collect();
        if found.is_empty() {
            found.extend(names().filter(|name| name.contains(filter)));
        }
        if found.is_empty() {
            return Err(format!("no workload matches `{filter}`:\n{}", catalogue(&workloads)));
        }
        chosen.append(&mut found);
    }
    workloads.retain(|workload| filters.is_empty() || chosen.contains(&workload.name));
    Ok(workloads)
}

fn keep_contestants(workloads: &mut Vec<Workload>, names: &str) -> Result<(), String> {
    let names: Vec<_> = names.split(',').collect();
    for name in &names {
        if !workloads.iter().flat_map(|w| &w.contestants).any(|other| other.name == *name) {
            return Err(format!("no contestant is called `{name}`:\n{}", catalogue(workloads)));
        }
    }
    workloads.retain_mut(|workload| {
        workload.contestants.retain(|contestant| names.contains(&contestant.name));
        !workload.contestants.is_empty()
    });
    Ok(())
}

fn catalogue(workloads: &[Workload]) -> String {
    let line = |workload: &Workload| {
        let names: Vec<_> = workload.contestants.iter().map(|contestant| contestant.name).collect();
        format!("  {}: {}", workload.name, names.join(", "))
    };
    workloads.iter().map(line).collect::<Vec<_>>().join("\n")
}
