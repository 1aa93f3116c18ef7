//! `--real-time`. Nothing here depends on how long anything takes: the pacing itself is tested in
//! `devs-core`, on a fake clock.

use std::{
    io::{BufRead, BufReader, Write},
    process::{Child, Stdio},
};

use serde_json::Value;

use crate::folder::{Folder, assert_says, ended_with};

fn start(folder: &Folder, arguments: &str) -> Child {
    let mut command = folder.command(arguments);
    command.env("TMPDIR", folder.path()).stdin(Stdio::piped());
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Standard output and standard error, of a run that is given these lines.
fn fed(folder: &Folder, arguments: &str, lines: &[u8]) -> (String, String) {
    let mut child = start(folder, arguments);
    child.stdin.take().unwrap().write_all(lines).unwrap();
    ended_with(0, child.wait_with_output().unwrap())
}

#[test]
fn a_passive_model_answers_each_line_at_once_and_ends_with_its_input() {
    let folder = Folder::new();
    let mut child = start(&folder, "echo --real-time --input-log log.csv");
    let mut stdin = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "time,port,value,seconds");
    for (typed, answer) in [("job 7", ",job,7"), ("jbo 1\nlane[1],8", ",lane[1],8")] {
        writeln!(stdin, "{typed}").unwrap();
        assert_says(&lines.next().unwrap(), &[answer]);
        assert_says(&folder.read("log.csv"), &[answer]);
    }
    drop(stdin);
    let said = ended_with(0, child.wait_with_output().unwrap()).1;
    assert_says(&said, &["line 2 of standard input", "`job`", "inputs taken: 2", "late by"]);
}

#[test]
fn the_log_replays_exactly_in_both_formats() {
    let good = "\u{feff}job 1\r\n\n# note\ntext =a, \"b\"\ntext,=1+1\ntext NA\ntext\nlevel = 1.500\n\
                pair (1, x)\n{\"port\": \"flag\", \"value\": true}\ntime,port,value\n0s,job,2\n\
                1h,text,\" a,b \"\n";
    let bad = b"job x\nlane[2] 1\n\xff\n{\"port\"\n1h,text,a,b\n5,job,1\n{\"prot\": 1}";
    for log in ["log.csv", "log.jsonl"] {
        let folder = Folder::with("file.csv", "time,port,value\n0s,job,5\n1h,job,6\n");
        let arguments = format!("echo --real-time 1e6 --input file.csv --input-log {log}");
        let (live, said) = fed(&folder, &arguments, &[good.as_bytes(), bad].concat());
        assert_says(&said, &["inputs taken: 10", "bad lines left out: 7", "and input flags"]);
        assert_eq!(live.lines().count(), 1 + 2 + 10);
        assert_eq!(folder.run(&format!("echo --input {log} --output -")), live);
    }
}

#[test]
fn the_result_names_a_log_that_repeats_it() {
    let folder = Folder::new();
    let flags = "--end 1h --warm-up 5s --statistics worker --sample worker.job --every 1min";
    let arguments = format!("workshop {flags} --real-time 3600 --json --series live.csv");
    let (result, _) = fed(&folder, &arguments, b"rush 1\n3599s,rush,2\n");
    folder.write("result.json", &result);
    let mut live: Value = serde_json::from_str(&result).unwrap();
    let again = folder.json("workshop --params result.json --series again.csv");
    assert_eq!(live["real_time"].take()["ending"], "done");
    assert_eq!((&live["events"], &live["statistics"]), (&again["events"], &again["statistics"]));
    assert_eq!(folder.read("live.csv"), folder.read("again.csv"));
}

#[test]
fn a_run_that_cannot_keep_up_is_ended_by_its_bound() {
    let folder = Folder::new();
    let (outputs, said) = fed(&folder, "workshop --real-time 1e12 --set period=3s --end 9s", b"");
    assert_eq!(outputs, folder.run("workshop --set period=3s --end 9s --output -"), "{said}");
    assert!(folder.files().is_empty());

    let child = start(&folder, "workshop --real-time 1e12 --max-lateness 1ms");
    let said = ended_with(3, child.wait_with_output().unwrap()).1;
    assert_says(&said, &["past --max-lateness 1ms", "ran to"]);
}

#[test]
fn a_run_that_ends_in_its_warm_up_can_be_repeated() {
    let (folder, model) = (Folder::new(), "workshop --warm-up 300d");
    let child = start(&folder, &format!("{model} --real-time 1e12 --max-lateness 1ms"));
    let (outputs, said) = ended_with(3, child.wait_with_output().unwrap());
    let (_, flags) = said.lines().find_map(|line| line.split_once("flags with:")).unwrap();
    assert_eq!(folder.run(&format!("{model}{flags} --output -")), outputs);
}

#[test]
#[cfg(unix)]
fn ctrl_c_ends_the_run_with_its_result() {
    let folder = Folder::new();
    let mut child = start(&folder, "workshop --real-time 1000 --set period=3s --csv live.csv");
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut outputs = Vec::from_iter(lines.by_ref().take(3));
    let signals = format!("for signal in STOP CONT INT; do kill -s $signal {}; done", child.id());
    assert!(folder.shell(&signals).status.success());
    outputs.extend(lines);
    let said = ended_with(130, child.wait_with_output().unwrap()).1;

    let end = said.lines().find_map(|line| line.strip_prefix("interrupted at ")).unwrap();
    let arguments = format!("workshop --set period=3s --end {end} --output - --csv again.csv");
    assert!(folder.run(&arguments).lines().eq(outputs));
    assert_eq!(folder.read("live.csv"), folder.read("again.csv"));
}

#[test]
fn what_makes_no_sense_in_real_time_is_refused() {
    let folder = Folder::with("log.csv", "");
    for (flags, why) in [
        ("--real-time --replications 2", "one run"),
        ("--real-time --sweep period=1s,2s", "one run"),
        ("--real-time --params -", "for the model's inputs"),
        ("--real-time --describe", "no run"),
        ("--real-time 0", "simulated seconds"),
        ("--real-time -2", "simulated seconds"),
        ("--real-time --max-lateness 5", "unit"),
        ("--real-time --input-log log.csv --output out.csv", "--force"),
        ("--real-time --input-log a.csv --output a.csv", "the same file"),
        ("--max-lateness 5ms", "--real-time"),
    ] {
        folder.refuses(&format!("workshop {flags}"), &[why]);
    }
}
