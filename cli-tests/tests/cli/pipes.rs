//! The program among other Unix tools.

use std::{
    io::{self, BufRead, BufReader},
    process::Stdio,
};

use crate::folder::{Folder, assert_says, ended_with, without_seconds};

const INPUTS: &str = "time,port,value\n1s,job,7\n";

#[test]
fn every_writer_stops_quietly_when_its_reader_has_left() {
    for arguments in [
        "--help",
        "dice --describe",
        "dice --diagram -",
        "dice",
        "dice --json",
        "dice --csv -",
        "dice --report -",
        "dice --trace -",
        "dice --trace /dev/stdout --trace-format vcd",
        "dice --replications 3",
        "dice --replications 3 --csv -",
        "dice --replications 3 --json",
        "clock --set period=1s --end inf --output -",
        "clock --set period=1s --end inf --trace - --trace-format csv --csv runs.csv",
    ] {
        let (folder, closed) = (Folder::new(), io::pipe().unwrap().1);
        let output = folder.command(arguments).stdout(closed).output().unwrap();
        assert_eq!(ended_with(141, output).1, "", "{arguments}");
        assert!(folder.files().is_empty(), "{arguments}");
    }
}

#[test]
fn a_closed_pipe_costs_finished_work_none_of_its_files() {
    for arguments in ["dice --replications 2 --report -", "dice --trace -", "dice --json"] {
        let (folder, closed) = (Folder::new(), io::pipe().unwrap().1);
        let mut command = folder.command(&format!("{arguments} --csv runs.csv"));
        ended_with(141, command.stdout(closed).output().unwrap());
        assert_eq!(folder.files(), ["runs.csv"], "{arguments}");
    }
}

#[test]
fn a_closed_standard_error_changes_no_exit_code() {
    for (arguments, code) in [("dice --csv -", 0), ("dice --set sides=0", 1), ("dice --end 1", 2)] {
        let (folder, closed) = (Folder::new(), io::pipe().unwrap().1);
        ended_with(code, folder.command(arguments).stderr(closed).output().unwrap());
    }
}

#[test]
fn an_endless_dump_flows_into_a_pipe_and_stops_with_it() {
    let folder = Folder::new();
    let mut command = folder.command("depot --end inf --trace - --trace-format vcd");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    // Well past the megabyte that is held back.
    let lines: Vec<_> = lines.take(160_000).collect();
    assert_eq!(ended_with(141, child.wait_with_output().unwrap()).1, "");
    assert_eq!((lines.len(), &*lines[1]), (160_000, "$timescale 1ns $end"));
    let times = lines.iter().filter_map(|line| line.strip_prefix('#')?.parse::<u64>().ok());
    assert!(times.is_sorted_by(|earlier, later| earlier < later));
}

#[test]
fn a_file_that_the_shell_opened_is_added_to() {
    let table = Folder::new().run("dice --csv -");
    for redirection in
        ["/dev/stdout --force >>", "/dev/fd/1 >>", "/dev/stderr 2>>", "/dev/fd/3 3>>"]
    {
        let folder = Folder::with("log", "earlier\n");
        ended_with(0, folder.shell(&format!("models dice --csv {redirection} log")));
        assert_eq!(folder.read("log"), format!("earlier\n{table}"), "{redirection}");
    }
    Folder::new().refuses("dice --csv /dev/stdout --json", &["both write to standard output"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_that_is_also_standard_output_is_not_written_twice() {
    let output = Folder::new().shell("models dice --csv o.csv --force --json > o.csv");
    assert_says(&ended_with(2, output).1, &["--csv and --json", "standard output"]);
}

#[test]
fn a_dash_reads_standard_input() {
    let folder = Folder::with("in.csv", INPUTS);
    folder.write("in.json", r#"[{"time": "1s", "port": "job", "value": 7}]"#);
    folder.write("run.toml", "input = 'in.csv'");
    folder.write("piped/run.toml", "input = '-'");
    for script in [
        "cat in.csv | models echo --input - --output -",
        "cat in.json | models echo --input - --output -",
        "cat run.toml | models echo --params - --output -",
        "cat run.toml | models echo --params /dev/stdin --output -",
        "cat in.csv | models echo --params piped/run.toml --output -",
    ] {
        assert_eq!(without_seconds(&ended_with(0, folder.shell(script)).0), INPUTS, "{script}");
    }
    let whole = folder.run("dice --replications 2 --journal j");
    assert_eq!(ended_with(0, folder.shell("cat j | models dice merge - --report r.html")).0, whole);
    for (script, words) in [
        ("sed s/7/x/ in.csv | models echo --input -", "standard input:2:"),
        ("cat run.toml | models echo --params - --input -", "named twice"),
        ("cat j | models dice --resume -", "ordinary file"),
        (
            "cat in.csv | models echo slurm job --shards 1 --replications 2 --input -",
            "ordinary file",
        ),
    ] {
        assert_says(&ended_with(2, folder.shell(script)).1, &[words]);
    }
}
