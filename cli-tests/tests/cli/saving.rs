//! `--save` and `--restore`. Each part of a run is a process of its own.

use std::{fs, process::Stdio, thread, time::Duration};

use devs_core::random::Stream;
use serde_json::Value;

use crate::folder::{Folder, assert_says};

const INPUTS: &str =
    "time,port,value\n0s,urgent,900\n20s,urgent,901\n20s,urgent,902\n47s,urgent,903\n";

fn rows(table: &str) -> Vec<String> {
    table.lines().skip(1).map(String::from).collect()
}

#[test]
fn a_run_in_parts_gives_the_result_and_the_rows_of_the_whole() {
    let folder = Folder::with("in.csv", INPUTS);
    let settings = "post --seed 4 --warm-up 20s --input in.csv --sample carrier.* --every 3s";
    let files = "--output out.csv --records records.csv --series series.csv --force";
    let read = || ["out.csv", "records.csv"].map(|name| rows(&folder.read(name)));
    let whole = folder.json(&format!("{settings} --end 60s {files}"));
    let (whole_rows, whole_series) = (read(), folder.read("series.csv"));
    assert!(whole_rows.iter().all(|rows| rows.len() > 20));

    for ends in [&["20s", "60s"][..], &["21s", "21s", "47s", "47.5s", "60s"]] {
        folder.run(&format!("{settings} --end {} --save s {files}", ends[0]));
        let (mut all_rows, mut result) = (read(), Value::Null);
        for end in &ends[1..] {
            result = folder.json(&format!("post --restore s --save s --end {end} {files}"));
            all_rows.iter_mut().zip(read()).for_each(|(all, more)| all.extend(more));
        }
        assert_eq!((&result, &all_rows), (&whole, &whole_rows));
        assert_eq!(folder.read("series.csv"), whole_series);
    }
}

#[test]
fn what_lies_ahead_may_be_chosen_when_a_run_is_restored() {
    let folder = Folder::with("in.csv", INPUTS);
    folder.write("early.csv", &INPUTS[..INPUTS.find("20s").unwrap()]);
    folder.run("post --input early.csv --end 20s --save s");
    for later in [
        "--input in.csv --end 50s",
        "--input in.csv --end 50s --warm-up 20s --statistics carrier.*",
        "--input in.csv --end 90s --warm-up 30s --batches 3",
        "--input in.csv --end 90s --batches 2",
    ] {
        let restored = folder.json(&format!("post --restore s {later}"));
        assert_eq!(restored, folder.json(&format!("post {later}")), "{later}");
    }
}

#[test]
fn a_run_that_has_ended_by_itself_stays_so() {
    let folder = Folder::with("in.csv", "time,port,value\n1s,job,1\n");
    for run in ["post --set last=5", "post --set last=5 --warm-up 50s", "echo --input in.csv"] {
        let (model, first) = (&run[..4], if run.starts_with("echo") { "inf" } else { "60s" });
        folder.run(&format!("{run} --end {first} --save s --force"));
        let restored = folder.json(&format!("{model} --restore s --end 99s"));
        assert_eq!(restored, folder.json(&format!("{run} --end 99s")));
    }
    folder.run("post --set last=5 --end 60s --save stopped");
    folder.refuses("post --restore stopped --seed 1", &["has no future to branch into"]);
}

#[test]
fn a_restored_trace_begins_with_the_saved_state() {
    let folder = Folder::new();
    folder.run("post --end 10s --save s --trace first.csv");
    folder.run("post --restore s --end 20s --trace rest.csv --report page.html");
    folder.run("post --restore s --end 20s --trace rest.vcd");
    folder.run("post --end 20s --trace whole.csv --trace-from 10s");
    // Steps are counted from where the process began, and the initial states have the step 0.
    let events = |name| {
        let table = folder.read(name);
        let step = table.lines().next().unwrap().split(',').position(|it| it == "step").unwrap();
        let without_step = |row: &String| {
            let mut cells = Vec::from_iter(row.split(','));
            (cells.remove(step) != "0").then(|| cells.join(","))
        };
        Vec::from_iter(rows(&table).iter().filter_map(without_step))
    };
    assert_eq!(events("rest.csv"), events("whole.csv"));
    assert_says(&folder.read("rest.csv"), &["10s,10.0,0,0,initial,writer"]);
}

#[test]
fn branches_share_a_past_and_say_so() {
    let folder = Folder::new();
    folder.run("post --seed 3 --warm-up 30s --end 30s --save warm");
    let branches = "post --restore warm --end 200s --replications 6";
    assert_says(&folder.run(branches), &["share one past", "their intervals do not cover"]);
    let table = rows(&folder.run(&format!("{branches} --csv -")));
    let mut postage = Vec::from_iter(table.iter().map(|row| row.rsplit(',').nth(1).unwrap()));
    let alone = folder.json("post --restore warm --end 200s --only-replication 4");
    assert_eq!(alone["statistics"]["postage"], postage[4].parse::<f64>().unwrap());
    postage.sort();
    postage.dedup();
    assert_eq!(postage.len(), 6);

    // A result, a journal and shards all lead back to the past.
    let result = folder.json(&format!("{branches} --journal journal.jsonl"));
    assert_eq!(result["shares_past"], true);
    folder.write("result.json", result.to_string());
    folder.run(&format!("{branches} --shard 1/2 --journal 1.jsonl"));
    folder.run(&format!("{branches} --shard 2/2 --journal 2.jsonl"));
    for again in
        ["--params result.json", "--resume journal.jsonl", "merge 1.jsonl 2.jsonl --records r.csv"]
    {
        assert_eq!(folder.json(&format!("post {again}")), result, "{again}");
    }
    let unbranched = "post --seed 3 --warm-up 30s --end 200s --replications 6";
    folder.refuses(&format!("{unbranched} --journal journal.jsonl"), &["its saved past is"]);

    // A branch is saved and carried on like any run.
    folder.run("post --restore warm --seed 8 --end 100s --save branch");
    let branch = folder.json("post --restore warm --seed 8 --end 200s");
    assert_eq!(folder.json("post --restore branch --end 200s"), branch);
    assert_ne!(branch["statistics"], folder.json("post --restore warm --end 200s")["statistics"]);
    let said = folder.stderr(0, "post --restore branch --end 200s --replications 2");
    assert_says(&said, &["warning: the statistics include the time before 100s"]);

    folder.run("post --warm-up 30s --end 30s --save warm --force");
    folder.refuses("post --params result.json", &["has changed since this checksum"]);
}

#[test]
fn what_would_not_be_exact_is_refused() {
    let folder = Folder::with("in.csv", INPUTS);
    folder.run("post --warm-up 10s --end 30s --save s");
    folder.run("post --batches 3 --end 30s --save batched");
    let bytes = fs::read(folder.path().join("s")).unwrap();
    folder.write("cut", &bytes[..bytes.len() / 2]);
    folder.write("later", [&bytes[..8], &[2], &bytes[9..]].concat());
    for (arguments, cause) in [
        ("post --restore s --end 29s", "has come to 30s already"),
        ("post --restore s --set last=3", "a parameter cannot change"),
        ("post --restore s --sweep last=3,4", "a sweep changes parameters"),
        ("post --restore s --end 60s --warm-up 40s", "the warm-up was 10s"),
        ("post --restore s --end 40s --batches 3", "the first batch would have ended"),
        ("post --restore batched --end 60s", "batches have been measured"),
        ("post --restore s --sample carrier.held --every 1s", "a series begins with the run"),
        ("post --restore s --input in.csv", "the inputs before 30s are not"),
        ("post --restore s --real-time", "cannot go with --real-time"),
        ("post --restore s --check-ties", "cannot go with --check-ties"),
        ("post --restore s --csv s --force", "cannot be the same file"),
        ("post --restore cut", "cut: the snapshot is damaged: it is too short"),
        ("post --restore in.csv", "in.csv: this is not a snapshot"),
        ("post --restore none", "none: cannot read"),
        ("dice --restore s", "this is a run of `post`"),
        ("post --warm-up 10s --end 30s --save s", "the file exists"),
        ("post --warm-up 30s --end 30s", "leaves nothing"),
        ("post --end 9s --replications 2 --save t", "this is an experiment"),
        ("post --end 9s --save t --save-every 1s --records r.csv", "would lose the rows"),
        ("post --restore later", "has version 2 of the format, and this program reads version 1"),
        ("post --end 9s --save -", "an ordinary file"),
        ("diary --end inf --save t", "`Diary` cannot be saved, because of the field `secret`"),
    ] {
        folder.refuses(arguments, &[cause]);
    }
    folder.run("diary --end inf");
}

#[test]
fn a_file_of_the_first_version_is_restored() {
    let folder = Folder::with("s", include_bytes!("../../samples/post.save"));
    let whole = folder.json("post --warm-up 10s --sample carrier.* --every 5s --end 60s");
    assert_eq!(folder.json("post --restore s --end 60s"), whole);
}

#[test]
fn a_run_that_is_killed_at_random_moments_ends_as_an_unbroken_one() {
    let (folder, mut rng) = (Folder::with("in.csv", INPUTS), Stream::new(21, 0));
    let run = "post --input in.csv --warm-up 1h --end 2d --batches 8 --sample carrier.* --every 1h";
    let (command, file) = (format!("{run} --save s --save-every 1ms"), folder.path().join("s"));
    for _ in 0..8 {
        let before = fs::read(&file).ok();
        let mut child =
            folder.command(&command).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        while fs::read(&file).ok() == before && child.try_wait().unwrap().is_none() {
            thread::sleep(Duration::from_millis(1));
        }
        thread::sleep(Duration::from_micros(rng.below(60_000)));
        child.kill().unwrap();
        child.wait().unwrap();
    }
    assert_says(&folder.stderr(2, &format!("{command} --output o.csv")), &["would lose the rows"]);
    let (result, said) = crate::folder::ended_with(
        0,
        folder.command(&format!("{command} --json")).output().unwrap(),
    );
    assert_says(&said, &["note: carrying on from"]);
    assert_eq!(serde_json::from_str::<Value>(&result).unwrap(), folder.json(run));
}
