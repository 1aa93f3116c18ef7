//! Single runs: settings, run files, results and failures.

use serde_json::json;

use crate::folder::{Folder, assert_says};

#[test]
fn the_end_is_exclusive_and_the_warm_up_is_not_counted() {
    let result = Folder::new().json("clock --set period=1s --end 1min --warm-up 10s");
    // Ticks come at 1 s to 59 s, and the one at 10 s is the first after the warm-up.
    assert_eq!((&result["events"], &result["statistics"]["ticks"]), (&json!(59), &json!(50)));
    assert_eq!((&result["stop"], &result["time"]), (&json!("end_time"), &json!("60s")));
}

#[test]
fn a_run_without_an_end_leaves_the_clock_at_its_last_event() {
    let folder = Folder::with("in.csv", "time,port,value\n1.5s,job,1\n");
    let idle = folder.json("plant --input in.csv --end inf");
    assert_eq!((&idle["stop"], &idle["time"]), (&json!("idle"), &json!("5.5s")));
    let stopped = folder.json("clock --set period=1s --set last=7 --end inf");
    assert_eq!((&stopped["stop"], &stopped["time"]), (&json!("requested"), &json!("7s")));
}

#[test]
fn every_time_base_is_exact() {
    let folder = Folder::new();
    let fine =
        folder.run("fine-clock --set period=1000.000000000000000001s --end 2001s --output -");
    assert_says(
        &fine,
        &["\n1000.000000000000000001s,tick,1,", "\n2000.000000000000000002s,tick,2,"],
    );
    assert_eq!(folder.json("coarse-clock --set period=48h --end 9d")["events"], 4);
    folder.refuses("coarse-clock --set period=1d --end 36h", &["--end", "`36h`", "finer"]);
}

#[test]
fn the_summary_gives_events_speed_and_statistics() {
    let text = Folder::new().run("clock --set period=1s --end 10s");
    let rows: Vec<Vec<_>> = text.lines().map(|line| line.split_whitespace().collect()).collect();
    assert_says(&text, &["clock: ran to 10s", "events per second"]);
    assert!(rows.contains(&vec!["events", "9"]) && rows.contains(&vec!["ticks", "9"]), "{text}");
}

#[test]
fn help_lists_the_parameters_and_ports() {
    let folder = Folder::new();
    let parameter = "How long a stage takes. [default: 2s]";
    let words =
        ["Two stages in a row.", "[default: 10s]", parameter, "job: u32", "A job to be done."];
    assert_says(&folder.run("plant --help"), &words);
    assert_says(&folder.run("clock --help"), &["[required]", "The ticks since the warm-up."]);
    assert_says(&folder.run("--help"), &["dice", "Throws a die every second."]);
}

#[test]
fn mistakes_are_quoted_with_the_nearest_name() {
    let folder = Folder::new();
    folder.refuses("dise", &["`dise`", "did you mean `dice`", "plant"]);
    folder.refuses("dice --set sids=4", &["`sids`", "did you mean `sides`"]);
    folder.refuses("dice --set sides=four --csv out.csv", &["`sides` (u32)", "`four`"]);
    folder.refuses("dice --set warm_up=1s", &["is a setting", "--warm-up"]);
    folder.refuses("dice --set sides", &["name=value"]);
    folder.refuses("dice --set sides=2 --sweep sides=3,4", &["`sides` is given twice"]);
    for misplaced in ["--sides 4", "--sides=4", "sides=4", "--end 5s sides=4"] {
        folder.refuses(&format!("dice {misplaced}"), &["--set sides=VALUE"]);
    }
    for several in ["--set sides=2,4", "--set sides=2..8", "--sweep sides=2:8:2"] {
        folder.refuses(&format!("dice {several}"), &["--sweep sides=A,B,C"]);
    }
    folder.refuses("dice --end 100", &["--end", "needs a unit"]);
    folder.refuses("dice --end -1s", &["negative"]);
    folder.refuses("dice --warm-up 100s", &["leaves nothing"]);
    folder.refuses("dice --seed -1", &["--seed", "`-1`"]);
    folder.refuses("clock --end 1s", &["`period`", "no default"]);
    folder.refuses("clock --set period=1s", &["--end"]);
}

#[test]
fn a_run_file_holds_a_run_and_flags_override_it() {
    let folder = Folder::with(
        "run.toml",
        "name = 'loaded'\nend = '1 min'\nseed = 18446744073709551615\nscale = 1_0.5\n\
         [parameters]\nsides = 0x10\nloaded = [\n 1, # one\n 2,\n]\nlabel = '007'\n",
    );
    let flags = "dice --end 60s --seed 18446744073709551615 --set scale=10.5 --set sides=16 \
                 --set loaded=[1,2] --set label=007";
    let from_file = folder.json("dice --params run.toml");
    assert_eq!(from_file["statistics"], folder.json(flags)["statistics"]);
    assert_eq!(from_file["settings"]["name"], "loaded");
    assert_eq!(from_file["statistics"]["load"], 3);
    assert_eq!(folder.json("dice --params run.toml --set sides=1")["statistics"]["face"], 10.5);
}

#[test]
fn mistakes_in_a_run_file_give_the_line() {
    for (content, words) in [
        ("seed = 1\n[parameters]\nsids = 4", ["run.toml:3:", "did you mean `sides`"]),
        ("[parameters]\nsides = 4\nseed = 7", ["run.toml:3:", "settings go above `[parameters]`"]),
        ("[sweep]\nsides = [4]\nend = '1s'", ["run.toml:3:", "settings go above `[sweep]`"]),
        ("\n[parameters]\nsides = 2.5", ["run.toml:3:", "`2.5`"]),
        ("seed = 1\nwarmup = '1s'", ["run.toml:2:", "did you mean `warm_up`"]),
        ("seed = 1\nend = 50s", ["run.toml:2:", "need quotes"]),
        ("[sweep]\nsides = [\n2,\n'x']", ["run.toml:4:", "`x`"]),
        ("[sweep]\nsides = []", ["run.toml:2:", "no values"]),
        ("\n", ["run.toml:", "empty"]),
        ("model = 'echo'", ["run.toml:1:", "`echo`"]),
        ("novelty = 1\nversion = 2", ["run.toml:2:", "version `2`"]),
        ("{\n\"parameters\": {\n\"sides\": -1}}", ["run.toml:3:", "`-1`"]),
    ] {
        Folder::with("run.toml", content).refuses("dice --params run.toml", &words);
    }
}

#[test]
fn a_result_repeats_its_run_unless_the_inputs_have_changed() {
    let folder = Folder::with("runs/in.csv", "time,port,value\n1s,job,1\n");
    folder.write("runs/run.toml", "input = 'in.csv'\nseed = 9\ndelay = '3s'");
    let result = folder.run("plant --params runs/run.toml --json");
    folder.write("result.json", &result);
    assert_eq!(folder.run("plant --params result.json --json"), result);
    folder.write("runs/in.csv", "time,port,value\n2s,job,1\n");
    folder.refuses("plant --params result.json", &["in.csv have changed"]);
    folder.run("plant --params result.json --input runs/in.csv");
}

#[test]
fn no_file_is_replaced_by_accident() {
    let folder = Folder::with("out.csv", "precious");
    folder.write("in.csv", "time,port,value\n");
    folder.refuses("echo --output out.csv", &["out.csv", "--force"]);
    folder.refuses("echo --output a.csv --trace ./a.csv", &["same file"]);
    folder.refuses("echo --input in.csv --output in.csv --force", &["same file"]);
    folder.refuses("echo --output - --json", &["standard output"]);
    folder.refuses("echo --csv runs.csv --output nowhere/out.csv", &["folder does not exist"]);
    folder.stderr(1, "dice --set scale=-1 --output out.csv --force");
    assert_eq!(folder.read("out.csv"), "precious");
    folder.run("echo --output out.csv --force");
    assert_eq!(folder.read("out.csv"), "time,port,value,seconds\n");
}

#[test]
fn a_name_that_promises_another_format_gets_a_warning_and_the_same_bytes() {
    let folder = Folder::new();
    let clock = "clock --set period=1s --end 2s";
    for name in ["x.tsv", "x.xlsx", "x.ev", "x.csv", "x.txt"] {
        let is_warned =
            folder.stderr(0, &format!("{clock} --output {name}")).contains("comma-separated");
        assert_eq!(is_warned, !["x.csv", "x.txt"].contains(&name), "{name}");
        assert_eq!(folder.read(name), "time,port,value,seconds\n1s,tick,1,1.0\n");
    }
    for flag in ["--csv runs.xlsx", "--report run.pdf", "--describe model.svg"] {
        assert_says(&folder.stderr(0, &format!("{clock} {flag}")), &["warning:", "will hold"]);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_ends_even_an_endless_run() {
    for flag in ["--output", "--trace"] {
        let arguments = format!("clock --set period=1s --end inf {flag} /dev/full");
        Folder::new().refuses(&arguments, &["/dev/full: cannot write"]);
    }
}

#[test]
fn a_panic_is_one_message_with_the_time_the_path_and_the_source() {
    let folder = Folder::with("in.csv", "time,port,value\n1s,job,13\n");
    let error = folder.stderr(1, "plant --input in.csv");
    assert_says(&error, &["error: at 3s, in `stages[0].worker`", "an unlucky job", "plant.rs:"]);
    assert_eq!(error.lines().count(), 2, "{error}");
    let error = folder.stderr(1, "dice --set sides=0");
    assert_says(&error, &["error: before the run", "dice.rs:"]);
}

#[test]
fn the_livelock_limit_can_be_set() {
    let (folder, burst) = (Folder::new(), "clock --set period=0s --set last=5000 --end 1s");
    assert_says(&folder.stderr(1, &format!("{burst} --livelock-limit 100")), &["livelock"]);
    assert_eq!(folder.json(&format!("{burst} --livelock-limit 9000"))["events"], 5000);
}

#[test]
fn a_report_is_written_even_for_a_run_that_fails() {
    let folder = Folder::with("in.csv", "time,port,value\n1s,job,13\n");
    folder.stderr(1, "plant --input in.csv --report run.html");
    assert_says(&folder.read("run.html"), &["an unlucky job", "worker"]);
    folder.stderr(1, "dice --sweep scale=1,-1 --report sweep.html");
    assert_says(&folder.read("sweep.html"), &["the scale is negative"]);
}

#[test]
fn a_model_is_described_and_drawn_without_a_run() {
    let folder = Folder::new();
    assert_says(&folder.run("clock --set period=1s --describe"), &["\"period\"", "\"tick\""]);
    folder.run("plant --diagram plant.svg");
    folder.run("plant --diagram plant.dot");
    assert_says(&folder.read("plant.svg"), &["<svg", "stages"]);
    assert_says(&folder.read("plant.dot"), &["digraph", "stages"]);
    folder.refuses("plant --diagram plant.png", &[".svg or .dot"]);
}

#[test]
fn a_model_of_64_megabytes_in_an_array_runs() {
    let folder = Folder::new();
    // Each tile fires at 1 s, 2 s and 3 s.
    assert_eq!(folder.json("slab")["events"], 3 * 65_536);
    folder.run("slab --end 2s --replications 2 --threads 1");
}

#[test]
fn a_router_with_too_many_ways_or_too_few_is_warned_of() {
    let said = |flags| Folder::new().stderr(0, &format!("desk {flags}"));
    assert_eq!(said("--set ways=2"), "");
    assert_says(&said("--set ways=3"), &["`fork` in `Desk`", "nothing is coupled to `to[2]`"]);
    assert_says(&said("--sweep ways=2,1"), &["`ways: 1`", "nothing reaches `gates[1].job`"]);
}

#[test]
fn a_parameter_of_a_component_is_refused_with_the_way_to_reach_it() {
    Folder::new()
        .refuses("desk --set gates[0].open=false", &["top model's", "`gates: .. { open }`"]);
}
