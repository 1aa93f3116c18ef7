//! Files of version 1 of each format, which every later release must read or write alike.

use std::fs::File;

use crate::folder::{Folder, ended_with};

macro_rules! sample {
    ($name:literal) => {
        include_str!(concat!("../../samples/", $name))
    };
}

/// Each line must be as it was, but for columns or keys that have been added at its end.
#[track_caller]
fn assert_extends(now: &str, then: &str) {
    assert_eq!(now.lines().count(), then.lines().count());
    for (now, then) in now.lines().zip(then.lines()) {
        let start = then.strip_suffix('}').unwrap_or(then);
        assert!(now == then || now.starts_with(&format!("{start},")), "{now}\n{then}");
    }
}

#[test]
fn a_study_and_its_journal_give_their_files() {
    let folder = Folder::with("study.toml", sample!("study/study.toml"));
    folder.write("scenarios.csv", sample!("study/scenarios.csv"));
    folder.write("journal.jsonl", sample!("study/journal.jsonl"));
    let merge = "merge journal.jsonl --series series.csv --records records.csv --force";
    for arguments in ["--params study.toml", merge] {
        assert_eq!(folder.run(&format!("lifts {arguments} --json")), sample!("study/result.json"));
        assert_eq!(folder.read("series.csv"), sample!("study/series.csv"));
        assert_eq!(folder.read("records.csv"), sample!("study/records.csv"));
    }
}

#[test]
fn series_and_records_keep_their_form_in_json_lines() {
    let folder = Folder::with("study.toml", sample!("study/study.toml"));
    folder.write("scenarios.csv", sample!("study/scenarios.csv"));
    folder.run("lifts --params study.toml --series series.jsonl --records records.jsonl");
    assert_extends(&folder.read("series.jsonl"), sample!("study/series.jsonl"));
    assert_extends(&folder.read("records.jsonl"), sample!("study/records.jsonl"));
}

#[test]
fn a_log_of_live_inputs_gives_its_outputs_and_is_logged_alike() {
    for (format, log, outputs) in [
        ("csv", sample!("live/log.csv"), sample!("live/outputs.csv")),
        ("jsonl", sample!("live/log.jsonl"), sample!("live/outputs.jsonl")),
    ] {
        let folder = Folder::with(&format!("log.{format}"), log);
        let files = format!("--input log.{format} --input-log again.{format} --output o.{format}");
        folder.run(&format!("echo --real-time 1e9 {files}"));
        assert_extends(&folder.read(&format!("again.{format}")), log);
        assert_extends(&folder.read(&format!("o.{format}")), outputs);
    }
}

#[test]
fn the_protocol_keeps_its_replies() {
    let folder = Folder::with("requests", sample!("serve/requests.jsonl"));
    let requests = File::open(folder.path().join("requests")).unwrap();
    let served = folder.command("plant serve").stdin(requests).output().unwrap();
    assert_extends(&ended_with(0, served).0, sample!("serve/replies.jsonl"));
}

#[test]
fn a_later_version_is_refused() {
    let later = |text: &str| text.replacen(r#""version": 1"#, r#""version": 2"#, 1);
    let journal = sample!("study/journal.jsonl").replacen(r#""version":1"#, r#""version":2"#, 1);
    for (arguments, file) in [
        ("lifts --params", sample!("study/study.toml").replace("version = 1", "version = 2")),
        ("lifts --params", later(sample!("study/result.json"))),
        ("workshop --params", later(sample!("ties.json"))),
        ("lifts --resume", journal),
    ] {
        let why = "this file is of version `2`, and this program reads 1";
        Folder::with("later", file).refuses(&format!("{arguments} later"), &[why]);
    }
}

#[test]
fn a_run_file_gives_its_result_and_its_table() {
    let folder = Folder::with("run.toml", sample!("run.toml"));
    assert_eq!(folder.run("clock --params run.toml --json"), sample!("result.json"));
    assert_extends(&folder.run("clock --params run.toml --csv -"), sample!("runs.csv"));
}

#[test]
fn a_result_repeats_itself() {
    let folder = Folder::with("result.json", sample!("result.json"));
    assert_eq!(folder.run("clock --params result.json --json"), sample!("result.json"));
}

#[test]
fn journals_merge() {
    let folder = Folder::with("1.jsonl", sample!("shard-1.jsonl"));
    folder.write("2.jsonl", sample!("shard-2.jsonl"));
    assert_eq!(folder.run("clock merge 1.jsonl 2.jsonl --json"), sample!("result.json"));
}

#[test]
fn journals_of_the_first_release_resume_and_merge_with_new_ones() {
    // That release wrote them, for a model with each of its blocks.
    for (model, journal) in
        [("depot", sample!("depot-1.jsonl")), ("fine-depot", sample!("fine-depot-1.jsonl"))]
    {
        let (unfinished, _) = journal.trim_end().rsplit_once('\n').unwrap();
        let folder = Folder::with("old.jsonl", unfinished);
        folder.run(&format!("{model} --resume old.jsonl"));
        folder.run(&format!("{model} --replications 4 --shard 2/2 --journal new.jsonl"));
        let merged =
            folder.run(&format!("{model} merge old.jsonl new.jsonl --csv - --report r.html"));
        assert_eq!(merged, folder.run(&format!("{model} --replications 4 --csv -")));
    }
}

#[test]
fn a_journal_of_another_model_is_refused() {
    let checksum = |journal: &'static str| journal.split('"').nth(13).unwrap();
    let (journal, other) = (sample!("depot-1.jsonl"), sample!("fine-depot-1.jsonl"));
    let folder = Folder::with("old.jsonl", journal.replace(checksum(journal), checksum(other)));
    folder.refuses("depot --resume old.jsonl", &["model has changed"]);
}

#[test]
fn traces_keep_their_form() {
    for (format, expected) in [
        ("jsonl", sample!("trace.jsonl")),
        ("csv", sample!("trace.csv")),
        ("vcd", sample!("trace.vcd")),
    ] {
        let arguments =
            format!("clock --set period=1.5s --end 4s --trace - --trace-format {format}");
        assert_extends(&Folder::new().run(&arguments), expected);
    }
}
