//! Logs as people have them: dates, zones, floats, other headers and other shapes.

use std::fmt::Write;

use serde_json::Value;

use crate::folder::{Folder, assert_says, ended_with};

/// What the model sends back, as `time port value`, and the notes.
#[track_caller]
fn read(model: &str, content: &str, flags: &str) -> (Vec<String>, String) {
    let folder = Folder::with("log", content);
    let notes = folder.stderr(0, &format!("{model} --input log --output out.jsonl {flags}"));
    let row = |line: &str| {
        let output: Value = serde_json::from_str(line).unwrap();
        let text = |key| output[key].as_str().map_or(output[key].to_string(), str::to_owned);
        ["time", "port", "value"].map(text).join(" ")
    };
    (folder.read("out.jsonl").lines().map(row).collect(), notes)
}

fn jobs_at(heading: &str, times: &[&str]) -> String {
    times.iter().fold(format!("{heading};port;value\n"), |log, time| log + time + ";job;1\n")
}

/// Checks the times at which the jobs come, and returns the notes.
#[track_caller]
fn assert_times(heading: &str, times: &[&str], flags: &str, seconds: &[f64]) -> String {
    let (rows, notes) = read("echo", &jobs_at(heading, times), flags);
    let expected: Vec<_> = seconds.iter().map(|seconds| format!("{seconds}s job 1")).collect();
    assert_eq!(rows, expected, "{times:?}");
    notes
}

#[track_caller]
fn refuses(model: &str, content: &str, flags: &str, words: &[&str]) {
    Folder::with("log", content).refuses(&format!("{model} --input log {flags}"), words);
}

#[test]
fn every_spelling_of_a_time_gives_the_same_instant() {
    // 20:30:15.5 is 73,815.5 s after midnight.
    let dated = [
        "2026-03-14 20:30:15.5",
        "2026-03-14T20:30:15,500",
        "20260314T203015.5",
        "2026/3/14 8:30:15.5 PM",
        "14.03.2026 20:30:15.5",
        "14-Mar-26 20:30:15.5",
        "Sat, 14 March 2026 8:30:15.5 p.m.",
        "Mar 14, 2026, 8:30:15.5\u{202f}PM",
        "14/Mar/2026:20:30:15.5",
    ];
    let notes = assert_times("time", &dated, "", &[73_815.5; 9]);
    assert_says(&notes, &["time zero is 2026-03-14 00:00, midnight", "day-first"]);
    let undated =
        ["20:30:15.5", "20:30:15,5", "8:30:15.5 pm", "20h30min15.5s", "0 days 20:30:15.5"];
    assert_times("time", &undated, "", &[73_815.5; 5]);
    assert_times(
        "time",
        &["12:00 AM", "08:30", "12:05 PM", "25:00"],
        "",
        &[0.0, 30_600.0, 43_500.0, 90_000.0],
    );
    assert_times("time (mm:ss)", &["08:30", "75:00.5"], "", &[510.0, 4500.5]);
    assert_times("time", &["08:30:15"], "--origin 08:00", &[1815.0]);
    // 2024 is a leap year.
    assert_times("date", &["2024-03-01", "2024-02-28"], "", &[0.0, 172_800.0]);
    let days = ["2026-03-01;23:59", "2026-03-02 00:00:00;12:01 am"];
    assert_times("Date;Time", &days, "--origin 2026-03-01T23:00", &[3540.0, 3660.0]);
    assert_times("Tag;Zeit", &days, "--time-column tag+zeit", &[86_340.0, 86_460.0]);
    assert_times("date;time", &["2026-03-01;5s"], "", &[5.0]);
}

#[test]
fn numbers_may_count_from_an_epoch() {
    // `date -u -d @1772352000` and a spreadsheet's 46082 1/3 are both 2026-03-01 08:00.
    assert_times("timestamp", &["1772352000.25"], "--time-unit unix", &[28_800.25]);
    assert_times("epoch_ms", &["1772352000250"], "--time-zone -05:00", &[10_800.25]);
    assert_times("time_sec", &["1772352060"], "--origin 2026-03-01T08:00Z", &[60.0]);
    assert_times("time", &["46082.3333333333"], "--time-unit excel", &[28_800.0]);
    let notes = assert_times("time (s)", &["1772352000"], "", &[1_772_352_000.0]);
    assert_says(&notes, &["warning: log:2:", "Unix time"]);
}

#[test]
fn the_order_of_a_date_comes_from_a_flag_or_from_another_date() {
    let origin = "--origin 2026-01-01";
    assert_times("time", &["02/01/2026"], &format!("{origin} --date-order day-first"), &[86_400.0]);
    assert_times("time", &["02/01/26"], &format!("{origin} --date-order mdy"), &[31.0 * 86_400.0]);
    assert_times("time", &["26/01/02"], &format!("{origin} --date-order ymd"), &[86_400.0]);
    assert_times("time", &["1/2/26", "1/13/26", "1/1/26"], "", &[0.0, 86_400.0, 12.0 * 86_400.0]);
}

#[test]
fn offsets_and_daylight_saving_give_the_time_that_passed() {
    let offsets = ["2026-03-29T01:30+01:00", "2026-03-29T03:30+02:00", "2026-03-29 02:30 UTC"];
    assert_times("time", &offsets, "", &[5400.0, 9000.0, 12_600.0]);
    let notes =
        assert_times("time", &offsets, "--origin 2026-03-29T01:00", &[1800.0, 5400.0, 9000.0]);
    assert_says(&notes, &["2026-03-29 01:00+01:00"]);
    assert_times("time (UTC)", &["2026-03-29 08:00"], "--time-zone +02:00", &[36_000.0]);
    let autumn = ["2026-10-25 02:40", "2026-10-25 02:10", "2026-10-25 03:00"];
    assert_says(&read("echo", &jobs_at("time", &autumn), "").1, &["log:3:", "--time-zone"]);
    if !std::path::Path::new("/usr/share/zoneinfo/Europe/Paris").exists() {
        return;
    }
    // Clocks in Paris skip 02:00 to 03:00 on 29 March 2026, and repeat it on 25 October.
    let paris = "--time-zone Europe/Paris";
    assert_times("time", &["2026-03-29 01:30", "2026-03-29 03:30"], paris, &[5400.0, 9000.0]);
    assert_says(&assert_times("time", &autumn, paris, &[9600.0, 11_400.0, 14_400.0]), &["twice"]);
    assert_times(
        "time",
        &["2026-10-25 02:10 CET", "2026-10-25 02:10 CEST"],
        paris,
        &[7800.0, 11_400.0],
    );
    refuses("echo", &jobs_at("time", &["2026-03-29 02:30"]), paris, &["log:2:", "went forward"]);
    refuses("echo", &jobs_at("time", &[autumn[2], autumn[1]]), paris, &["log:3:", "cannot tell"]);
}

#[test]
fn local_time_keeps_each_day_at_24_hours_across_a_clock_change() {
    // 08:00 on the day before the clocks go back, and on that day: 25 hours apart.
    let mornings = ["2026-10-24 08:00+02:00", "2026-10-25 08:00+01:00"];
    let notes = assert_times("time", &mornings, "", &[28_800.0, 118_800.0]);
    assert_says(&notes, &["warning: log:3:", "from +02:00 to +01:00", "--local-time"]);
    let notes = assert_times("time", &mornings, "--local-time", &[28_800.0, 115_200.0]);
    assert!(!notes.contains("warning"), "{notes}");
    let folder = Folder::with("log", jobs_at("time", &mornings));
    folder.write("result.json", folder.json("echo --input log --local-time").to_string());
    assert_eq!(folder.json("echo --params result.json")["time"], "115200s");
    if !std::path::Path::new("/usr/share/zoneinfo/Europe/Paris").exists() {
        return;
    }
    let paris = "--local-time --time-zone Europe/Paris";
    let in_utc = ["2026-10-24 06:00Z", "2026-10-25 07:00Z"];
    assert_times("time", &in_utc, paris, &[28_800.0, 115_200.0]);
    assert_times(
        "time",
        &in_utc,
        &format!("{paris} --origin 2026-10-24T05:00Z"),
        &[3600.0, 90_000.0],
    );
    assert_times("time", &["2026-10-25 02:40", "2026-10-25 02:10"], paris, &[7800.0, 9600.0]);
    // The change lies between the origin and the first row.
    let flags = "--time-zone Europe/Paris --origin 2026-10-24";
    assert_says(&assert_times("time", &in_utc[1..], flags, &[118_800.0]), &["--local-time"]);
}

#[test]
fn a_time_in_doubt_is_refused_with_the_cause() {
    for (times, flags, words) in [
        (
            &["01/01/2026", "01/02/2026"][..],
            "",
            "day-first (2026-02-01) or month-first (2026-01-02)",
        ),
        (&["01/01/01", "25/03/26"], "", "--date-order"),
        (&["13/01/2026", "01/13/2026"], "", "different orders"),
        (&["01/01/2026", "01/13/2026"], "--date-order day-first", "when read day-first"),
        (&["2026-02-28", "2026-02-29"], "", "no date of the calendar"),
        (&["2026-03-01", "2026-03-01 13:00 PM"], "", "is not a date"),
        (&["2026-03-01", "Mar 1 08:10:15"], "", "with its year"),
        (&["2026-03-01 08:00Z", "2026-03-01 09:00"], "", "no offset"),
        (&["2026-03-01", "2026-03-01 09:00 IST"], "", "--time-zone"),
        (&["2026-03-02", "2026-03-01"], "--origin 2026-03-02", "before the origin"),
        (&["2026-03-01 08:00", "09:00:00"], "", "has no date"),
        (&["1s", "09:00:00"], "--origin 2026-03-01T08:00", "time of day or"),
        (&["1s", "30:15.2"], "", "minutes and seconds"),
        (&["1s", "1772352000250"], "", "--time-unit unix-ms"),
        (&["1", "1772352000250"], "--time-unit unix", "9999"),
    ] {
        refuses("echo", &jobs_at("time", times), flags, &["log:3:", words]);
    }
    refuses("echo", &jobs_at("time_ms", &["1"]), "--time-unit s", &["counts in `ms`"]);
    for flag in
        ["--origin", "--time-zone", "--time-unit", "--date-order", "--input-port", "--time-column"]
    {
        refuses("echo", &jobs_at("time", &["1s"]), &format!("{flag} what"), &[flag, "`what`"]);
    }
    assert_says(
        &read("echo", &jobs_at("time", &["23:50:00", "00:10:00"]), "").1,
        &["log:3:", "midnight"],
    );
}

#[test]
fn an_afternoon_without_its_pm_is_warned_of() {
    assert_says(&read("echo", &jobs_at("time", &["11:30", "1:15"]), "").1, &["log:3:", "`PM`"]);
}

#[test]
fn a_part_of_the_time_in_an_unread_column_is_warned_of() {
    for (heading, row) in [
        ("Datum;time", "2026-03-01;08:30:00"),
        ("time;half", "8:30:00;PM"),
        ("date;Uhrzeit", "2026-03-01;08:30"),
        ("time;offset", "2026-03-01 08:30;+01:00"),
    ] {
        assert_says(
            &read("echo", &jobs_at(heading, &[row]), "").1,
            &["warning: log:2:", "is not read"],
        );
    }
}

#[test]
fn floats_are_rounded_where_that_cannot_matter() {
    let notes = assert_times(
        "time_s",
        &["0.6799319039689096", "1.9999999999999998"],
        "",
        &[0.679_931_904, 2.0],
    );
    assert_eq!(notes.matches("rounded").count(), 1);
    assert_says(&notes, &["2 times were rounded", "1ns"]);
    let noise = "time_s,bell\n0.30000000000000004,1\n0.301,1\n";
    assert_eq!(read("ward", noise, "").0, ["0.3s bell ()", "0.301s bell ()"]);
    // One long pause does not make the other gaps wide.
    let close = "time_ms,bell\n1.2,1\n2.5,1\n4,1\n9000000,1\n";
    refuses("ward", close, "", &["log:3:", "`2.5`", "--round-times"]);
    assert_eq!(read("ward", close, "--round-times").0[..2], ["0.001s bell ()", "0.003s bell ()"]);
    let swapped = "time (ns),port,value\n5.2,job,2\n5.1,job,1\n";
    assert_eq!(read("echo", swapped, "--round-times").0, ["5ns job 1", "5ns job 2"]);
}

#[test]
fn every_header_and_shape_gives_the_same_run() {
    for (content, flags) in [
        ("timestamp,port,value\n2s,job,7\n60s,lane[1],3", ""),
        ("Time_Sec,Event,Payload\n2,job,7\n60,lane[1],3", ""),
        ("seconds,timestamp,time_ms,time,port,value\n1,1,1,2s,job,7\n1,1,1,1min,lane[1],3", ""),
        (
            "at,what,n,value\n2,job,7,0\n60,lane[1],3,0",
            "--time-column at --time-unit s --port-column what --value-column n",
        ),
        (
            "Time, level and more\n\ntimeInSeconds,Job,level,lane[1],note\n2,7.0,,,a\n30,,NA,,b\n60,,,3,c",
            "",
        ),
        ("# t_ms\tlane[1]\tjob\n60000\t3\n2000\t\t7", ""),
        ("date,level\n2026-03-01,3\n\ntime,port,value\n2s,job,7\n60s,lane[1],3", ""),
        ("time,job\n2s,7\ntime;lane[1]\n60s;3", ""),
        ("{\"ts\": 2, \"job\": 7}\n{\"ts\": 60, \"job\": null, \"lane[1]\": 3}", "--time-unit s"),
    ] {
        assert_eq!(read("echo", content, flags).0, ["2s job 7", "60s lane[1] 3"], "{content}");
    }
    assert_eq!(read("echo", "time,value\n2s,7", "--input-port job").0, ["2s job 7"]);
    assert_eq!(read("ward", "time\n2s", "--input-port bell").0, ["2s bell ()"]);
    assert_says(&read("echo", "time,job,levle\n2s,7,1", "").1, &["nothing from `levle`"]);
    for (content, words) in [
        ("timestamp,datetime,job\n1s,2s,3", "--time-column"),
        ("when,job\n1s,3", "--time-column"),
        ("time,job,Job\n1s,3,4", "two columns"),
        ("time,port\n1s,text", "--value-column"),
        ("1s,3\ntime,job\n2s,4", "above the header"),
        ("time,job\n1s,3\n,4", "log:3: the time is missing"),
        ("time,port,value\n,text,time", "log:2: the time is missing"),
        ("PK\x03\x04", "save it as CSV"),
    ] {
        refuses("echo", content, "", &[words]);
    }
}

#[test]
fn a_struct_may_be_spread_over_columns() {
    let expected =
        ["1s patient Patient { id: 7, name: \"1,5\", weight: 70.5, stay: 90s }", "2s bell ()"];
    for content in [
        "time,port,stay,Name,id,weight,ward\n1s,patient,1.5min,\"1,5\",7,70.5,b\n2s,bell,,,,,",
        "time;port;value.id;name;Weight (kg);stay_min\n1s;patient;7;1,5;70,5;1,5000000001\n2s;bell",
        "time;patient.id;patient_name;patient.weight;patient.stay (s);bell\n1s;7;1,5;70,5;90;0\n2s;;;;;x",
        "{\"time\":\"1s\",\"id\":7,\"name\":\"1,5\",\"weight\":70.5,\"stay\":\"0:01:30\"}\n{\"time\":\"2s\",\"bell\":true}",
    ] {
        assert_eq!(read("ward", content, "").0, expected, "{content}");
    }
    for (row, words) in [
        ("7;a;1.500;1s", "ambiguous"),
        ("7;a;;1s", "in `weight`"),
        ("7;a;1;1,5ms", "--round-times"),
    ] {
        refuses("ward", &format!("time;id;name;weight;stay\n1s;{row}"), "", &["log:2:", words]);
    }
    refuses("ward", "time,bell\n1s,3", "", &["log:2:", "takes no value"]);
}

#[test]
fn categories_and_blanks_are_read_as_people_write_them() {
    let log = "time;Topic;Length (min)\n1s;Tech support;1,5\n2s;tech_support;NA\n3s;\\N;\n4s;BILLING;NULL";
    let calls = ["TechSupport, length: 90s", "TechSupport, length: None", "None, length: None"];
    let calls = calls.into_iter().chain(["Billing, length: None"]).zip(1..);
    let expected = calls.map(|(call, at)| format!("{at}s done (0, Call {{ topic: {call} }})"));
    assert_eq!(read("desk", log, "").0, Vec::from_iter(expected));
    // Text is never respelt.
    let (rows, _) =
        read("ward", "time,id,name,weight,stay\n1s,7,NA,1.5,1s\n2s,8,Le Roy,1.5,1s", "");
    assert_says(&rows.concat(), &["name: NA,", "name: Le Roy,"]);

    let call = "--input-port call";
    refuses("desk", "time,topic,length\n1s,Sales team,1s", "", &["`Sales team`", "`TechSupport`"]);
    refuses("desk", "time,topic,AHT\n1s,Billing,1s", call, &["`length`", "rename the column"]);
    refuses("desk", "time,topic,length\n1s,Billing,7.5", "", &["`7.5`", "`length (min)`"]);
    refuses(
        "ward",
        "time,id,name,weight,stay\n1s,7,Al,1,NA",
        "",
        &["no value in `stay`", "`Option`"],
    );
}

#[test]
fn a_column_gives_each_job_its_class() {
    let plain = ["1s done (2, Call { topic: None, length: None })"];
    assert_eq!(read("desk", "time,Class\n1s,2", "--input-port visit").0, plain);
    assert_eq!(read("desk", "time,port,class\n1s,visit,2.0", "").0, plain);
    let (rows, _) = read("desk", "time,class,topic,length\n1s,1,Billing,3s", "");
    assert_eq!(rows, ["1s done (1, Call { topic: Billing, length: 3s })"]);
    refuses("desk", "time,port,class\n1s,visit,", "", &["log:2:", "`class` is blank"]);
    refuses("desk", "time,port,class\n1s,visit,urgent", "", &["log:2:", "`urgent`"]);
    assert_eq!(read("echo", "time,port,value,class\n1s,job,7,first", "").0, ["1s job 7"]);
}

#[test]
fn run_files_hold_the_settings_and_a_parameter_wins_its_name() {
    let folder = Folder::with("log.csv", "when,bell\n02/03/2026 08:00:00.0004,1\n");
    let settings =
        "input = 'log.csv'\ntime_column = 'when'\ndate_order = 'day-first'\nround_times = true\n";
    folder.write("run.toml", format!("{settings}origin = 'north'"));
    let result = folder.json("ward --params run.toml");
    assert_eq!([&result["time"], &result["statistics"]["came_from"]], ["28800s", "north"]);

    folder.write(
        "run.toml",
        format!("{settings}origin = 2026-03-02 07:00:00\n[parameters]\norigin = 'north'"),
    );
    let result = folder.json("ward --params run.toml");
    assert_eq!(result["time"], "3600s");
    folder.write("result.json", result.to_string());
    assert_eq!(folder.json("ward --params result.json"), result);

    let experiment = "ward --params run.toml --replications 4";
    for shard in 1..=2 {
        folder.run(&format!("{experiment} --shard {shard}/2 --journal {shard}.jsonl"));
    }
    assert_eq!(folder.json("ward merge 1.jsonl 2.jsonl"), folder.json(experiment));
    folder.run("ward --resume 1.jsonl");
    folder.refuses("ward --resume 1.jsonl --origin 2026-03-02", &["input checksum"]);
    let twice = folder.stderr(0, "ward --params result.json --params=run.toml");
    assert_says(&twice, &["warning: --params is given more than once"]);
}

/// Longer than a batch of the feed, a window of text and the memory of a spool. Three rows tie at
/// each time.
fn long_log(numbers: impl Iterator<Item = u32>) -> String {
    numbers.fold("time,port,value\n".to_owned(), |mut log, number| {
        writeln!(log, "{}s,text,\"{number}\nth\"", number / 3).unwrap();
        log
    })
}

#[test]
fn a_long_log_gives_every_input_in_order() {
    let log = long_log(0..9000);
    let expected: Vec<_> =
        (0..9000).map(|number| format!("{}s text {number}\nth", number / 3)).collect();
    assert!(read("echo", &log, "--warm-up 342s").0 == expected);
    assert!(read("echo", &long_log((4500..9000).chain(0..4500)), "").0 == expected);
    refuses(
        "echo",
        &(log.clone() + "9999s,lane[2],1"),
        "--output -",
        &["log:18002:", "out of range"],
    );

    let folder = Folder::with("log", log);
    let mut command = folder.command("echo --input - --replications 3 --threads 3 --csv -");
    let log = std::fs::File::open(folder.path().join("log")).unwrap();
    let table = ended_with(0, command.stdin(log).output().unwrap()).0;
    assert_eq!(table.matches(",3000,idle,2999s").count(), 3, "{table}");
}
