//! The protocol of `serve`. The tests of the Python package try it further.

use std::fs::File;

use serde_json::{Value, json};

use crate::folder::{Folder, assert_says, ended_with};

/// The reply to each line.
fn serve(model: &str, requests: &str) -> Vec<Value> {
    let folder = Folder::with("requests", requests);
    let mut command = folder.command(&format!("{model} serve"));
    command.stdin(File::open(folder.path().join("requests")).unwrap());
    let (replies, _) = ended_with(0, command.output().unwrap());
    let mut replies = replies.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    assert_eq!(replies.next(), Some(json!({"format": "devs-serve", "version": 1})));
    replies.collect()
}

#[test]
fn a_run_is_driven_call_by_call() {
    let replies = serve(
        "plant",
        r#"{"op": "start", "version": 1, "parameters": {"delay": "1.5s"}}
           {"op": "schedule", "time": "1 min", "port": "job", "value": 7}
           {"op": "next_time", "id": "mine"}
           {"op": "step"}
           {"op": "watched"}
           {"op": "run_until", "time": "63s"}
           {"op": "run_until", "time": "1h"}
           {"op": "finish"}"#,
    );
    assert!(replies.iter().all(|reply| reply["ok"] == true), "{replies:?}");
    assert_eq!(replies[0]["ports"], json!({"inputs": ["job"], "outputs": ["done"]}));
    assert_eq!((&replies[2]["next_time"], &replies[2]["id"]), (&json!("60s"), &json!("mine")));
    assert_eq!(replies[3]["next_time"], "61.5s");
    let watched = json!({"stages[0].worker.busy": true, "stages[1].worker.busy": false});
    assert_eq!(replies[4]["watched"], watched);
    assert_eq!((&replies[5]["outputs"], &replies[5]["stop"]), (&json!([]), &json!("end_time")));
    let done = json!([{"time": "63s", "seconds": 63.0, "port": "done", "value": 7}]);
    assert_eq!((&replies[6]["outputs"], &replies[6]["stop"]), (&done, &json!("idle")));
    assert_eq!(replies[7]["events"], 2);
}

#[test]
fn times_are_exact_and_a_model_may_stop_the_run() {
    let replies = serve(
        "fine-clock",
        r#"{"op": "start", "parameters": {"period": "1000.000000000000000001s", "last": 2}}
           {"op": "run_until", "time": "inf"}"#,
    );
    assert_eq!(replies[1]["time"], "2000.000000000000000002s");
    assert_eq!(replies[1]["stop"], "requested");
}

#[test]
fn a_seed_and_a_warm_up_give_what_the_command_line_does() {
    let replies = serve(
        "dice",
        r#"{"op": "start", "seed": 5, "replication": 2, "warm_up": "2s"}
           {"op": "step"}
           {"op": "step"}
           {"op": "run_until", "time": "100s"}
           {"op": "finish"}"#,
    );
    let expected = Folder::new().json("dice --seed 5 --only-replication 2 --warm-up 2s");
    assert_eq!(replies[4]["statistics"], expected["statistics"]);
}

#[test]
fn a_bad_request_leaves_the_run_whole() {
    let bad = [
        ("nonsense", "not JSON"),
        ("[1]", "must be a JSON object"),
        (r#"{"op": "stpe"}"#, "did you mean `step`"),
        (r#"{"op": "step", "version": 2}"#, "version 1"),
        (r#"{"op": "step", "count": 2}"#, "no key `count`"),
        (r#"{"op": "start", "sede": 1}"#, "did you mean `seed`"),
        (r#"{"op": "start", "parameters": {"x": 1}}"#, "unknown parameter `x`"),
        (r#"{"op": "run_until"}"#, "`time` is missing"),
        (r#"{"op": "run_until", "time": 3}"#, "unit"),
        (r#"{"op": "run_until", "time": "0.5s"}"#, "in the past"),
        (r#"{"op": "schedule", "time": "inf", "port": "job", "value": 1}"#, "infinity"),
        (r#"{"op": "schedule", "time": "2s", "port": "jbo", "value": 1}"#, "did you mean `job`"),
        (r#"{"op": "schedule", "time": "2s", "port": "job", "value": -1}"#, "whole number"),
        (r#"{"op": "schedule", "time": "2s", "port": "lane[2]", "value": 1}"#, "out of range"),
        (r#"{"op": "transition", "inputs": [{"port": "job", "value": 1}, {}]}"#, "`port`"),
        (r#"{"op": "transition", "time": "3s"}"#, "the event at 2s comes first"),
        (r#"{"op": "outputs"}"#, "stepwise"),
    ];
    let before = r#"{"op": "step"}
        {"op": "start"}
        {"op": "schedule", "time": "2s", "port": "pair", "value": [1, "a, \"b\""]}
        {"op": "run_until", "time": "1s"}"#;
    let lines = bad.map(|(line, _)| line).join("\r\n");
    let after = r#"{"op": "run_until", "time": "inf"}"#;
    let replies = serve("echo", &format!("{before}\n\n{lines}\n{after}"));
    assert_says(replies[0]["error"]["message"].as_str().unwrap(), &["`start` first"]);
    for ((line, words), reply) in bad.iter().zip(&replies[4..]) {
        assert_eq!(reply["error"]["kind"], "request", "{line}");
        assert_says(reply["error"]["message"].as_str().unwrap(), &[words]);
    }
    let echo = json!([{"time": "2s", "seconds": 2.0, "port": "pair", "value": [1, "a, \"b\""]}]);
    assert_eq!(replies[4 + bad.len()]["outputs"], echo);
}

#[test]
fn a_failure_has_its_time_and_path_and_another_run_can_follow() {
    let replies = serve(
        "plant",
        r#"{"op": "start"}
           {"op": "schedule", "time": "1s", "port": "job", "value": 13}
           {"op": "run_until", "time": "inf"}
           {"op": "step"}
           {"op": "start"}"#,
    );
    for error in [&replies[2]["error"], &replies[3]["error"]] {
        let facts = json!([error["kind"], error["time"], error["path"]]);
        assert_eq!(facts, json!(["model", "3s", "stages[0].worker"]));
    }
    assert_eq!(replies[4]["time"], "0s");
}
