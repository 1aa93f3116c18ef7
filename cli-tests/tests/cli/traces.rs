//! Traces of one job on its way through two stages, worked out by hand.

use serde_json::{Value, json};

use crate::folder::{Folder, assert_says};

fn trace(job: u32, flags: &str) -> String {
    let folder = Folder::with("in.csv", format!("time,port,value\n1s,job,{job}\n"));
    folder.run(&format!("plant --input in.csv --trace - {flags}"))
}

fn records(job: u32, flags: &str) -> Vec<Value> {
    trace(job, flags).lines().skip(1).map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn outline(flags: &str) -> Vec<String> {
    let words = |record: Value| {
        let words = ["time", "event", "path", "port"].map(|key| record[key].as_str());
        words.into_iter().flatten().collect::<Vec<_>>().join(" ")
    };
    records(7, flags).into_iter().map(words).collect()
}

#[test]
fn a_message_is_seen_at_every_port_that_it_crosses() {
    let expected = [
        "0s initial stages[0].worker",
        "0s initial stages[1].worker",
        "1s input  job",
        "1s input stages[0] job",
        "1s input stages[0].worker job",
        "1s external stages[0].worker",
        "3s internal stages[0].worker",
        "3s output stages[0].worker done",
        "3s output stages[0] done",
        "3s input stages[1] job",
        "3s input stages[1].worker job",
        "3s external stages[1].worker",
        "5s internal stages[1].worker",
        "5s output stages[1].worker done",
        "5s output stages[1] done",
        "5s output  done",
        "10s end",
    ];
    assert_eq!(outline(""), expected);
}

#[test]
fn a_transition_has_its_durations_and_watched_state() {
    let expected = json!({
        "time": "3s", "step": 2, "event": "external", "path": "stages[1].worker",
        "elapsed": "3s", "planned": "2s", "state": {"busy": true}, "seconds": 3.0,
    });
    assert_eq!(records(7, "")[11], expected);
}

#[test]
fn paths_and_times_select() {
    let expected = [
        "3s input stages[1] job",
        "3s input stages[1].worker job",
        "3s external stages[1].worker",
        "10s end",
    ];
    assert_eq!(outline("--trace-path stages[1] --trace-from 3s --trace-to 5s"), expected);
    assert_eq!(outline("--trace-path self"), ["1s input  job", "5s output  done", "10s end"]);
    assert_eq!(outline("--trace-path stages[*].worker").len(), 11);
    let folder = Folder::new();
    folder.refuses("plant --trace t.csv --trace-path stages.wroker", &["did you mean `worker`"]);
    folder.refuses("plant --trace t.csv --trace-path stages[2]", &["2 elements"]);
    folder.refuses("plant --trace t.csv --trace-from 2s --trace-to 1s", &["earlier"]);
    folder.refuses("plant --trace t.xlsx", &["--trace-format"]);
}

#[test]
fn a_payload_that_cannot_be_printed_is_traced_all_the_same() {
    let records = records(99, "");
    let notes: Vec<_> = records.iter().filter(|record| record["port"] == "note").collect();
    assert_eq!(notes.len(), 2);
    assert_eq!(notes[0]["value"], "<unprintable>");
    assert_eq!(records.last().unwrap()["value"], "idle");
}

#[test]
fn a_failed_run_keeps_its_trace_and_no_outputs() {
    let folder = Folder::with("in.csv", "time,port,value\n1s,job,13\n");
    folder.stderr(1, "plant --input in.csv --trace trace.jsonl --output out.csv");
    assert_eq!(folder.files(), ["in.csv", "trace.jsonl"]);
    let trace = folder.read("trace.jsonl");
    assert_says(trace.lines().last().unwrap(), &["\"3s\"", "\"end\"", "an unlucky job"]);
}

#[test]
fn a_dump_gives_the_changes_of_each_signal() {
    let dump = trace(5, "--trace-format vcd --trace-path stages[1].worker");
    let changes = |name: &str| {
        let declared = dump.lines().find(|line| line.ends_with(&format!(" {name} $end"))).unwrap();
        let (code, mut time) = (declared.split(' ').nth(3).unwrap(), "");
        let mut changes = Vec::new();
        for line in dump.lines().filter(|line| !line.starts_with('$')) {
            time = line.strip_prefix('#').unwrap_or(time);
            changes.extend(line.strip_suffix(code).map(|value| (time, value.trim())));
        }
        changes
    };
    assert_says(&dump, &["$timescale 1ns", "$scope module stages[1] $end\n$scope module worker"]);
    assert_eq!(changes("busy"), [("0", "0"), ("3000000000", "1"), ("5000000000", "0")]);
    assert_eq!(changes("done$output"), [("5000000000", "b101")]);
}

#[test]
fn a_trace_stops_at_its_limit_and_says_so() {
    for name in ["t.jsonl", "t.csv", "t.vcd"] {
        let folder = Folder::new();
        let arguments = "clock --set period=1s --end 1000s --csv runs.csv --trace-limit 2kB";
        assert_says(&folder.stderr(0, &format!("{arguments} --trace {name}")), &["limit of 2 kB"]);
        let trace = folder.read(name);
        assert!((2000..2500).contains(&trace.len()), "{trace}");
        assert_says(trace.lines().nth_back(1).unwrap(), &["truncated", "limit of 2 kB"]);
        assert_says(&folder.read("runs.csv"), &[",999,end_time,1000s,999"]);
    }
    Folder::new().refuses("dice --trace t.csv --trace-limit 500", &["500MB"]);
}
