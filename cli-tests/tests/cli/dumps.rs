//! Traces as value change dumps.

use std::process::Command;

use crate::folder::{Folder, assert_says, ended_with};

/// Runs of two ticks each, with the time scale and the times that their dumps should have.
const SCALES: [(&str, &str, [u64; 2]); 6] = [
    ("coarse-clock --set period=2d --end 3d", "1s", [172_800, 259_200]),
    ("fine-clock --set period=2ps --end 3ps", "1fs", [2000, 3000]),
    ("fine-clock --set period=2as --end 3as", "1as", [2, 3]),
    ("fine-clock --set period=8000s --end 9000s", "1fs", [8 * E18, 9 * E18]),
    ("fine-clock --set period=20000s --end 30000s", "10fs", [2 * E18, 3 * E18]),
    ("clock --set period=9e9s --end 1e10s", "10ns", [9 * E18 / 10, E18]),
];
const E18: u64 = 10_u64.pow(18);

fn dump(arguments: &str) -> String {
    Folder::new().run(&format!("{arguments} --trace - --trace-format vcd"))
}

#[test]
fn every_dump_has_a_time_scale_on_which_its_times_fit() {
    for (arguments, scale, [tick, end]) in SCALES {
        let dump = dump(arguments);
        assert_says(&dump, &[&format!("$timescale {scale} $end")]);
        let times: Vec<u64> =
            dump.lines().filter_map(|line| line.strip_prefix('#')?.parse().ok()).collect();
        assert_eq!(times, [0, tick, end], "{arguments}");
    }
}

#[test]
fn times_that_must_be_rounded_are_said_to_be() {
    let folder = Folder::new();
    let arguments = "fine-clock --set period=1000.000000000000000001s --end 1001s --trace t.vcd";
    assert_says(&folder.stderr(0, arguments), &["warning", "rounded down to 1fs"]);
    assert_says(
        &folder.read("t.vcd"),
        &["$comment Here times are rounded", "#1000000000000000000\n"],
    );
}

#[test]
fn names_are_ascii_and_numbers_are_numbers() {
    let dump = dump("gauge");
    let declared = ["reg 64 C gr_u00f6_u00dfe", "string 1 E level", "real 64 F dur_u00e9e$output"];
    assert!(dump.is_ascii());
    assert_says(&dump, &declared);
    let minus_one = format!("b{} D\n", "1".repeat(128));
    assert_says(&dump, &["bx C\n", "b101 C\n", &minus_one, "sHigh E\n", "r2.5e-1 F\n"]);
}

#[test]
fn watched_collectors_are_numbers() {
    let dump = dump("depot --trace-path post --trace-path archive");
    let declared =
        |kind, name| dump.lines().any(|line| line.starts_with(kind) && line.contains(name));
    assert!(declared("$var real", " held ") && declared("$var reg", " received "), "{dump}");
}

#[test]
#[ignore = "needs Python with pyvcd: .ci/checks/vcd.sh runs it"]
fn pyvcd_reads_every_dump() {
    const LAST_TIME: &str = "import sys, vcd.reader as r\n\
        times = [t.data for t in r.tokenize(open(sys.argv[1], 'rb')) if t.kind.name == 'CHANGE_TIME']\n\
        print(times[-1])";
    let others = [("gauge", 2_000_000_000), ("depot --trace-limit 5kB", 60_000_000_000)];
    for (arguments, end) in SCALES.map(|(run, _, [_, end])| (run, end)).into_iter().chain(others) {
        let folder = Folder::with("t.vcd", dump(arguments));
        let mut python = Command::new("python3");
        python.args(["-c", LAST_TIME]).arg(folder.path().join("t.vcd"));
        assert_eq!(ended_with(0, python.output().unwrap()).0.trim(), end.to_string());
    }
}
