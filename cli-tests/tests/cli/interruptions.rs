//! Ctrl-C, and the signal of a cluster.

use std::{
    io::{BufRead, BufReader, Read},
    process::{Child, Command, Stdio},
};

use crate::folder::{Folder, assert_says};

/// Signals the child once it has written a line to `stream`, and returns the rest.
fn interrupt(mut child: Child, stream: impl Read, signal: &str) -> String {
    let (mut stream, mut rest) = (BufReader::new(stream), String::new());
    stream.read_line(&mut String::new()).unwrap();
    let kill = format!("kill -s {signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    stream.read_to_string(&mut rest).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130), "{rest}");
    rest
}

fn interrupt_stalled(command: &mut Command, after: &str, signal: &str) -> String {
    let mut child = command.env("STALL_AFTER", after).stderr(Stdio::piped()).spawn().unwrap();
    let stderr = child.stderr.take().unwrap();
    interrupt(child, stderr, signal)
}

#[test]
fn an_interrupted_experiment_keeps_its_runs_and_is_resumed() {
    for signal in ["INT", "TERM"] {
        let folder = Folder::new();
        let arguments = "dice --replications 8 --threads 1 --csv runs.csv";
        let said = interrupt_stalled(&mut folder.command(arguments), "3", signal);
        assert_says(&said, &["3 of 8 runs", "--resume dice-journal-1.jsonl"]);
        assert_eq!(folder.files(), ["dice-journal-1.jsonl"]);
        folder.run(&format!("{arguments} --resume dice-journal-1.jsonl"));
        assert_eq!(folder.read("runs.csv"), folder.run("dice --replications 8 --csv -"));
    }
}

#[test]
fn an_interrupted_run_keeps_its_trace_and_no_outputs() {
    let folder = Folder::new();
    let mut command = folder.command("clock --set period=1s --end inf --trace - --output out.csv");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let stdout = child.stdout.take().unwrap();
    let trace = interrupt(child, stdout, "INT");
    assert_says(trace.lines().last().unwrap(), &["\"end\"", "interrupted"]);
    assert!(folder.files().is_empty());
}

#[test]
fn a_signal_saves_a_run_with_its_outputs_so_far() {
    let folder = Folder::new();
    let mut command = folder.command("post --end inf --save s --output first.csv --trace -");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let stdout = child.stdout.take().unwrap();
    interrupt(child, stdout, "TERM");
    let first = folder.read("first.csv");
    let last: u64 = first.lines().last().unwrap().split('s').next().unwrap().parse().unwrap();
    let until = format!("--end {}s --output -", last + 60);
    let rest = folder.run(&format!("post --restore s {until}"));
    assert_eq!(first + rest.split_once('\n').unwrap().1, folder.run(&format!("post {until}")));
}

#[test]
fn a_model_that_is_stuck_is_ended_and_leaves_no_file() {
    let folder = Folder::new();
    interrupt_stalled(&mut folder.command("dice --csv runs.csv"), "0", "INT");
    assert!(folder.files().is_empty());
}

#[test]
#[cfg(target_os = "linux")]
fn a_hang_up_interrupts_unless_it_is_ignored() {
    let folder = Folder::new();
    let started_by = |starter: &[&str]| {
        let mut command = Command::new(starter[0]);
        command.args(&starter[1..]).arg(env!("CARGO_BIN_EXE_models"));
        command.args("dice --replications 8 --threads 1 --csv runs.csv".split(' '));
        command.current_dir(folder.path()).stdin(Stdio::null()).stdout(Stdio::null());
        command
    };
    let said = interrupt_stalled(&mut started_by(&["env", "--default-signal=HUP"]), "3", "HUP");
    assert_says(&said, &["3 of 8 runs"]);
    assert_eq!(folder.files(), ["dice-journal-1.jsonl"]);

    let mut nohup = started_by(&["nohup"]);
    let mut child = nohup.env("STALL_AFTER", "0").stderr(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stderr.take().unwrap()).read_line(&mut String::new()).unwrap();
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:")).unwrap();
    assert_eq!(u128::from_str_radix(ignored.trim(), 16).unwrap() & 1, 1);
}
