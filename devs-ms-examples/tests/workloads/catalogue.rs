//! The examples, through their command line.

use std::{fs, process::Command};

use serde_json::Value;

pub fn run(arguments: &[&str]) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_devs-ms-examples"));
    let output = command.args(arguments).env("NO_COLOR", "1").output().unwrap();
    assert!(output.status.success(), "{arguments:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn names() -> Vec<String> {
    let list = run(&["--help"]);
    let entries = list.lines().filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let names: Vec<_> = entries.filter(|name| !name.is_empty()).collect();
    assert!(names.contains(&"dual-cache") && names.contains(&"tank"), "{list}");
    names.into_iter().map(String::from).collect()
}

#[test]
fn every_example_is_saved_and_restored() {
    let folder = tempfile::tempdir().unwrap();
    for name in &names() {
        let file = folder.path().join(name);
        let (file, all) = (file.to_str().unwrap(), ["--json", "--warm-up", "0s"]);
        let result = |flags: &[&str]| run(&[&[&**name], flags, &all].concat());
        // Far enough for something to have happened, and near enough for a build without optimisation.
        let events = |json: &str| serde_json::from_str::<Value>(json).unwrap()["events"].as_u64();
        let mut ends =
            [["1s", "3s"], ["20s", "1min"], ["20min", "1h"], ["3h", "8h"]].into_iter().peekable();
        while let Some([pause, end]) = ends.next() {
            let whole = result(&["--end", end]);
            if events(&whole) >= Some(20) || ends.peek().is_none() {
                result(&["--end", pause, "--save", file]);
                assert_eq!(result(&["--restore", file, "--end", end]), whole, "{name}");
                break;
            }
        }
    }
}

#[test]
fn every_example_has_a_default_for_all_that_it_needs() {
    for name in names().iter().map(String::as_str) {
        let help = run(&[name, "--help"]);
        let (_, end) = help.split_once("--end").unwrap();
        assert!(end.split("--warm-up").next().unwrap().contains("[default:"), "{help}");
        // The whole run is too long for a build without optimisation.
        assert!(run(&[name, "--end", "1s", "--warm-up", "0s"]).contains("events per second"));
    }
}

#[test]
fn every_short_help_fits_on_a_screen_of_80_by_24() {
    let short = |words: &[&str]| {
        let help = run(&[words, &["-h"]].concat());
        // The prompt takes the last line.
        assert!(help.lines().count() < 24, "{help}");
        assert!(help.lines().all(|line| line.chars().count() <= 80), "{help}");
        help
    };
    let catalogue = short(&[]);
    for name in names().iter().map(String::as_str) {
        assert!(catalogue.contains(name), "{catalogue}");
        assert!(short(&[name]).contains("--end") && !short(&[name]).contains("--shard"));
    }
    assert!(short(&["mmc"]).contains("servers: usize"));
    assert!(short(&["mmc", "merge"]).contains("--partial"));
    assert!(short(&["mmc", "slurm"]).contains("--shards"));
}

#[test]
fn the_dual_cache_has_the_mean_response_of_queueing_theory() {
    let flags = "dual-cache --end 400s --warm-up 20s --replications 10 --json";
    let result: Value = serde_json::from_str(&run(&Vec::from_iter(flags.split(' ')))).unwrap();
    let interval = &result["statistics"]["mean_response"]["ci95"];
    let [low, high] = [0, 1].map(|end| interval[end].as_f64().unwrap());
    assert!(low < 0.15574 && 0.15574 < high && high - low < 0.01, "{interval}");
}

#[test]
fn the_switch_network_writes_a_row_for_each_job() {
    let folder = tempfile::tempdir().unwrap();
    let input = folder.path().join("in.csv");
    fs::write(&input, "time,port,value\n0s,job,1\n1s,job,2\n1s,job,3\n1 min,job,4\n").unwrap();
    let input = input.to_str().unwrap();
    // Job 3 waits for the processor that has job 1.
    assert_eq!(
        run(&["net-switch", "--end", "1h", "--input", input, "--output", "-"]),
        "time,port,value,seconds\n3s,done,1,3.0\n4s,done,2,4.0\n6s,done,3,6.0\n63s,done,4,63.0\n"
    );
}

#[test]
fn a_trace_follows_one_member_of_a_pool_from_its_birth() {
    let folder = tempfile::tempdir().unwrap();
    let trace = folder.path().join("calls.csv");
    run(&[
        "cellular",
        "--end",
        "1h",
        "--trace-path",
        "calls[1]",
        "--trace",
        trace.to_str().unwrap(),
    ]);
    let trace = fs::read_to_string(trace).unwrap();
    let rows: Vec<_> = trace.lines().filter(|row| row.contains("calls")).collect();
    assert!(rows[0].contains(",initial,calls[1],"), "{trace}");
    assert!(rows.len() > 2 && rows.iter().all(|row| row.contains(",calls[1],")), "{trace}");
}

#[test]
fn a_report_ends_the_curve_of_a_member_when_it_leaves() {
    let folder = tempfile::tempdir().unwrap();
    let [trace, page] = ["calls.jsonl", "calls.html"].map(|name| folder.path().join(name));
    let [trace, page] = [&trace, &page].map(|path| path.to_str().unwrap());
    run(&[
        "cellular",
        "--end",
        "1h",
        "--trace-path",
        "calls[0]",
        "--trace",
        trace,
        "--report",
        page,
    ]);
    let trace = fs::read_to_string(trace).unwrap();
    let last: Value =
        serde_json::from_str(trace.lines().rfind(|row| row.contains("calls[0]")).unwrap()).unwrap();

    let page = fs::read_to_string(page).unwrap();
    let (_, rest) = page.split_once(r#""curves":"#).unwrap();
    let curves: Vec<Value> =
        serde_json::Deserializer::from_str(rest).into_iter().next().unwrap().unwrap();
    let until = |path| curves.iter().find(|curve| curve["path"] == path).unwrap()["until"].as_f64();
    assert_eq!(
        [until("calls[0]"), until("calls")],
        [Some(last["seconds"].as_f64().unwrap()), None]
    );
}
