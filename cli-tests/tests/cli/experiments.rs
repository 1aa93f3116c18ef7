//! Replications and sweeps.

use crate::folder::{Folder, assert_says, ended_with};

/// One column of a table in which no cell holds a comma.
fn column(table: &str, name: &str) -> Vec<String> {
    let mut rows = table.lines().map(|row| row.split(',').collect::<Vec<_>>());
    let position = rows.next().unwrap().iter().position(|heading| *heading == name).unwrap();
    rows.map(|row| row[position].to_owned()).collect()
}

fn numbers(table: &str, name: &str) -> Vec<f64> {
    column(table, name).iter().map(|cell| cell.parse().unwrap()).collect()
}

#[test]
fn the_interval_is_students_and_holds_the_mean_of_a_die() {
    let folder = Folder::new();
    let result = folder.json("dice --replications 10 --csv runs.csv");
    let faces = numbers(&folder.read("runs.csv"), "face");
    let mean = faces.iter().sum::<f64>() / 10.0;
    let variance = faces.iter().map(|face| (face - mean).powi(2)).sum::<f64>() / 9.0;
    let half_width = 2.262_157 * (variance / 10.0).sqrt();
    let [low, high] = [0, 1].map(|end| result["statistics"]["face"]["ci95"][end].as_f64().unwrap());
    assert!((low - (mean - half_width)).abs() < 1e-6 && (high - (mean + half_width)).abs() < 1e-6);
    assert!(variance > 0.0 && (mean - 3.5).abs() < 2.0 * half_width, "{faces:?}");
    assert_eq!(result["events"], 990);
}

#[test]
fn histograms_add_up_and_missing_values_are_left_out() {
    let folder = Folder::new();
    let statistics = &folder.json("dice --replications 3")["statistics"];
    let bins = statistics["faces.bins"]["bins"].as_array().unwrap();
    assert_eq!(bins.iter().map(|bin| bin["count"].as_u64().unwrap()).sum::<u64>(), 297);
    let no_throws = &folder.json("dice --replications 3 --end 1s")["statistics"]["face"];
    assert!(no_throws["mean"].is_null() && no_throws["n"] == 0, "{no_throws}");
}

/// The clock stops at 3 s, inside the warm-up, or at 8 s, after four counted ticks.
const STOPPING: &str =
    "clock --set period=1s --end inf --warm-up 5s --sweep last=3,8 --replications 2";

#[test]
fn a_run_that_ends_in_its_warm_up_is_counted_and_enters_no_mean() {
    let folder = Folder::new();
    let result = folder.json(&format!("{STOPPING} --csv runs.csv"));
    assert_eq!(column(&folder.read("runs.csv"), "ticks"), ["", "", "4", "4"]);
    let [early, late] = [0, 1].map(|point| &result["points"][point]);
    assert!(result["ended_in_warm_up"] == 2 && early["ended_in_warm_up"] == 2, "{result}");
    assert!(early["statistics"]["ticks"]["n"] == 0 && late.get("ended_in_warm_up").is_none());
    assert_says(&folder.run(STOPPING), &["2 of 4 runs ended in the warm-up"]);

    let single = "clock --set period=1s --set last=3 --end 9s --warm-up 5s";
    assert_eq!(folder.json(single)["statistics"], serde_json::json!({ "ticks": null }));
    assert_says(&folder.run(single), &["the run ended in the warm-up"]);
}

#[test]
fn the_zeros_that_the_first_release_stored_for_such_a_run_are_missing_too() {
    let folder = Folder::new();
    let result = folder.json(&format!("{STOPPING} --journal runs.jsonl"));
    let (now, then) =
        (r#""ended_in_warm_up":true,"statistics":{"ticks":null}"#, r#""statistics":{"ticks":0}"#);
    let journal = folder.read("runs.jsonl");
    assert_eq!(journal.matches(now).count(), 2);
    folder.write("old.jsonl", journal.replace(now, then));
    assert_eq!(folder.json("clock merge old.jsonl"), result);
}

#[test]
fn threads_change_nothing() {
    let run = |threads| {
        let folder = Folder::new();
        let arguments = "dice --replications 50 --sweep sides=2,6 --json --csv runs.csv";
        (folder.run(&format!("{arguments} --threads {threads}")), folder.read("runs.csv"))
    };
    assert_eq!(run(1), run(5));
}

#[test]
fn any_replication_can_be_run_alone() {
    let folder = Folder::new();
    let table = folder.run("dice --replications 5 --seed 3 --csv -");
    let alone = folder.run("dice --replications 5 --only-replication 4 --seed 3 --csv -");
    assert_eq!(alone.lines().nth(1), table.lines().nth(5));
    assert_eq!(folder.run("dice --seed 3 --csv -").lines().nth(1), table.lines().nth(1));
    assert_ne!(
        numbers(&folder.run("dice --replications 5 --csv -"), "face"),
        numbers(&table, "face")
    );
}

#[test]
fn a_sweep_has_a_row_for_each_run_and_common_random_numbers() {
    let table =
        Folder::new().run("dice --sweep scale=1,2 --sweep label==A1,b --replications 2 --csv -");
    assert_eq!(numbers(&table, "scale"), [1., 1., 1., 1., 2., 2., 2., 2.]);
    assert_eq!(column(&table, "label")[..4], ["'=A1", "'=A1", "b", "b"]);
    assert_eq!(column(&table, "statistic.label"), column(&table, "label"));
    assert_eq!(numbers(&table, "replication"), [0., 1., 0., 1., 0., 1., 0., 1.]);
    let faces = numbers(&table, "face");
    assert_eq!([faces[4], faces[5]], [2.0 * faces[0], 2.0 * faces[1]]);
    assert_ne!(faces[0], faces[1]);
}

#[test]
fn a_sweep_gives_an_interval_for_each_point_and_can_be_repeated() {
    let folder = Folder::new();
    let arguments = "dice --sweep scale=2,3 --set sides=1 --replications 2";
    assert_says(&folder.run(arguments), &["face            3      3 ± 0\n", "95% interval"]);
    let result = folder.json(arguments);
    assert_eq!(result["points"][1]["parameters"]["scale"], 3);
    assert_eq!(result["points"][1]["statistics"]["face"]["mean"], 3.0);
    folder.write("result.json", result.to_string());
    assert_eq!(folder.json("dice --params result.json"), result);
}

#[test]
fn what_an_experiment_cannot_do_is_refused() {
    let folder = Folder::new();
    let values = (1..=1001).map(|value| value.to_string()).collect::<Vec<_>>().join(",");
    folder.refuses(&format!("dice --sweep sides={values} --sweep scale={values}"), &["limit"]);
    folder.refuses("dice --replications 99999999999999999999", &["limit of 1000000"]);
    folder.refuses("dice --replications 0", &["from 1"]);
    folder.refuses("dice --sweep sides=", &["no values"]);
    folder.refuses("dice --sweep sides=2,2", &["twice"]);
    folder.refuses("dice --replications 2 --trace t.csv", &["--only-replication"]);
    folder.refuses("dice --replications 2 --journal -", &["ordinary file"]);
    folder.refuses("dice --shard 1/2", &["--replications"]);
}

#[test]
fn a_failed_replication_loses_no_other() {
    let folder = Folder::new();
    let arguments = "dice --replications 6 --threads 1 --json";
    let output = folder.command(arguments).env("FAIL_AFTER", "2").output().unwrap();
    let (stdout, error) = ended_with(1, output);
    assert_says(&error, &["rolled off", "--only-replication 2", "--resume dice-journal-1.jsonl"]);
    assert_eq!(stdout, "");
    let finished = folder.run("dice merge --partial dice-journal-1.jsonl --csv -");
    assert_eq!(numbers(&finished, "replication"), [0., 1., 3., 4., 5.]);

    // A second run would fail, so this shows that only the missing one is run.
    let mut resume = folder.command("dice --resume dice-journal-1.jsonl --json");
    let resumed = ended_with(0, resume.env("FAIL_AFTER", "1").output().unwrap()).0;
    assert_eq!(resumed, folder.run(arguments));
}

#[test]
fn a_journal_that_was_cut_off_anywhere_is_resumed() {
    let folder = Folder::new();
    let arguments = "dice --replications 3 --set label=é --json --journal j.jsonl";
    let (whole, journal) = (folder.run(arguments), folder.read("j.jsonl"));
    let header = journal.find('\n').unwrap();
    let within_a_letter = journal.rfind('é').unwrap() + 1;
    for length in [0, header, header + 1, header + 9, within_a_letter, journal.len() - 1] {
        folder.write("j.jsonl", &journal.as_bytes()[..length]);
        assert_eq!(folder.run(arguments), whole);
        assert_eq!(folder.run("dice merge j.jsonl --json"), whole);
    }
}

#[test]
fn only_the_same_experiment_is_resumed() {
    let folder = Folder::with("notes.txt", "precious");
    folder.run("dice --replications 2 --journal j.jsonl");
    folder.refuses("dice --resume j.jsonl --seed 5", &["another experiment", "seed"]);
    folder.refuses("dice --resume absent.jsonl", &["absent.jsonl"]);
    folder.refuses("dice --replications 2 --journal notes.txt --force", &["not a journal"]);
    assert_eq!(folder.read("notes.txt"), "precious");
    folder.write(
        "j.jsonl",
        folder.read("j.jsonl").replace("model_checksum\":\"", "model_checksum\":\"0"),
    );
    folder.refuses("dice --resume j.jsonl", &["model has changed"]);
    folder.run("dice --resume j.jsonl --allow-changed-model");
}
