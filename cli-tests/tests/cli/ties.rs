//! `--check-ties` and `--tie-order`, on the worked tie of `docs/semantics.md`.

use serde_json::{Value, json};

use crate::folder::{Folder, assert_says, ended_with};

fn check(code: i32, arguments: &str) -> String {
    let folder = Folder::new();
    ended_with(
        code,
        folder.command(&format!("workshop --check-ties {arguments}")).output().unwrap(),
    )
    .0
}

#[test]
fn the_worked_tie_is_found_with_its_rule() {
    let words = [
        "worker.done: 0 as declared, 2 in order 1 (+2)",
        "finished: 0 outputs as declared, 2 in order 1",
        "at 4s, between `clock` and `worker`",
        "to `Workshop`",
        "select { [worker, clock]; }",
        "--tie-order 1:1 ",
    ];
    assert_says(&check(3, "--end 7s"), &words);
    let sample: Value = serde_json::from_str(include_str!("../../samples/ties.json")).unwrap();
    assert_eq!(serde_json::from_str::<Value>(&check(3, "1 --end 7s --json")).unwrap(), sample);
}

#[test]
fn a_run_without_a_tie_says_so() {
    assert_says(&check(0, "--end 4s"), &["No tie occurred"]);
    assert_says(&check(0, "--end 1h --set period=3s --replications 3"), &["3 runs", "No tie"]);
}

#[test]
fn a_sweep_is_checked_up_to_the_first_run_whose_ties_matter() {
    let arguments = "--end 7s --sweep period=3s,2s,1s --replications 2";
    assert_says(&check(3, arguments), &["--only-replication 0 --set period=2s", "at 4s"]);
    let found: Value = serde_json::from_str(&check(3, &format!("{arguments} --json"))).unwrap();
    let run = json!({"replication": 0, "parameters": {"period": "2s"}});
    assert_eq!((&found["runs"], &found["run"]), (&json!(3), &run));
}

#[test]
fn an_order_is_replayed_into_a_trace_and_kept_in_the_result() {
    let folder = Folder::new();
    let arguments = "workshop --end 7s --statistics worker --tie-order 1:1";
    let result = folder.run(&format!("{arguments} --trace t.csv --report r.html --json"));
    let trace = folder.read("t.csv");
    let fired = trace.lines().filter(|row| row.contains(",internal,"));
    let fired =
        fired.map(|row| Vec::from_iter(row.split(','))).map(|row| [row[0], row[5]].join(" "));
    assert!(fired.eq(["2s clock", "4s worker", "4s clock", "6s clock"]), "{trace}");

    folder.write("result.json", result);
    assert_eq!(folder.json("workshop --params result.json")["statistics"]["worker.done"], 1);
    let mean = folder.json(&format!("{arguments} --replications 2"));
    assert_eq!(mean["statistics"]["worker.done"]["mean"], 1.0);
}

#[test]
fn what_a_check_cannot_honour_is_refused() {
    let folder = Folder::new();
    for (flags, why) in [
        ("--trace t.csv", "--tie-order"),
        ("--records r.csv", "--tie-order"),
        ("--batches 10", "estimates nothing"),
        ("--tie-order 2", "chooses the orders"),
        ("--real-time", "full speed"),
        ("0", "1..=1000000"),
    ] {
        folder.refuses(&format!("workshop --end 7s --check-ties {flags}"), &[why]);
    }
    folder.refuses("workshop --end 7s --tie-order first", &["--tie-order", "such as 3 or 1:17"]);
}
