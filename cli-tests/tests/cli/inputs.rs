//! Input files as people save them. The model sends back what it was given.

use crate::folder::{Folder, assert_says, without_seconds};

const CLEAN: &str = "time,port,value\n1.5s,job,7\n2s,level,-0.25\n2s,text,café\n60s,lane[1],3\n";

#[track_caller]
fn echo(name: &str, content: impl AsRef<[u8]>) -> String {
    without_seconds(&Folder::with(name, content).run(&format!("echo --input {name} --output -")))
}

#[test]
fn every_form_of_a_file_gives_the_same_run() {
    let utf16 = |text: String| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let windows = format!("\u{feff}{}", CLEAN.replace('\n', "\r\n"));
    let forms: [Vec<u8>; _] = [
        CLEAN.into(),
        CLEAN.trim_end().into(),
        format!("{CLEAN}\u{1a}").into(),
        CLEAN.replace("time,port,value", "\"time\n(s)\",port,value,\"a\nnote\"").into(),
        windows.clone().into(),
        utf16(windows.replace(',', "\t")),
        CLEAN.chars().map(|letter| letter as u8).collect(),
        CLEAN.replace(',', ";").replace('.', ",").into(),
        format!("sep=,\nThe \"time, port\" log,,\n\n{CLEAN},,\n \n# done\n").into(),
        CLEAN.replace(',', " , ").replace('\n', " ,,\n\n").into(),
        "Value,Note,PORT,Time\n3,,Lane[1],1 MIN\n-0.25,\"a,\nb\",level,2000 ms\ncafé,,text,2s\n\
         7,,JOB,\"1,5s\""
            .into(),
        "\"Time (ms)\", \"port\", \"value\"\n1500, \"job\", \"7\"\n2000,level,-0.25\n\
         time,port,value\n2s,text,café\n60000,lane[1],3\n"
            .into(),
    ];
    for form in forms {
        assert_eq!(echo("in.csv", &form), CLEAN, "{}", String::from_utf8_lossy(&form));
    }
}

#[test]
fn each_header_governs_the_rows_below_it() {
    for content in [
        "time (s),port,value\n1,job,1\ntime (ms),port,value\n2000,job,2\n",
        "time,port,value,id\n1s,job,1,100\ntime,port,id,value\n2s,job,200,2\n",
        "time,port,value\n1.0s,job,1\n\u{feff}Port;Value;Time\r\njob;2;2,000s\r\n",
        "# time (s),port,value\n1,job,1\n# time (ms),port,value\n2000,job,2\n",
        "# time (ms),port,value\ntime (s),port,value\n1,job,1\n2,job,2\n",
        "time (s),port,value\n# time (ms),port,value\n1,job,1\n2,job,2\n",
        "time (s),port,value\n1,job,1\n#,time (ms),port,value\n#1,2000,job,2\n",
    ] {
        assert_eq!(echo("in.csv", content), "time,port,value\n1s,job,1\n2s,job,2\n", "{content}");
    }
}

#[test]
fn a_header_that_leaves_a_doubt_is_warned_of() {
    for (second, words) in [
        ("time,port,value", "in.csv:4: neither this time nor its header has a unit"),
        ("# time (s),port,value", "in.csv:3: this header is a comment"),
    ] {
        let folder =
            Folder::with("in.csv", format!("time (ms),port,value\n1,job,1\n{second}\n2,job,2"));
        assert_says(&folder.stderr(0, "echo --input in.csv --output out.csv"), &[words]);
        assert_says(&folder.read("out.csv"), &["0.002s,job,2"]);
    }
}

#[test]
fn titles_and_comments_are_no_inputs() {
    let content = "2024 log, ward 3, final\nlevel,3\n# 0s,job,9\ntime,port,value\n########\n\
        #TODO, mend this\n#2s,text,\"b\nc\"\n# see, \"the manual\n1s,text,\"a\"\n# note, job, 1\n";
    assert_eq!(echo("in.csv", content), "time,port,value\n1s,text,a\n");
}

#[test]
fn line_ends_within_quotation_marks_are_kept() {
    let rows = "time,port,value\n1s,text,\"a\rb\"\n2s,text,\"c\r\nd\n# e\"\n";
    assert_eq!(echo("in.csv", rows), rows);
}

#[test]
fn stray_quotation_marks_that_take_in_rows_are_warned_of() {
    let folder = Folder::with("in.csv", "time,port,value,note\n1s,job,1,\"5 in\n2s,job,2,6\"\n");
    assert_says(&folder.stderr(0, "echo --input in.csv"), &["warning: in.csv:2:", "2s,job,2"]);
}

#[test]
fn a_json_array_may_be_one_long_line() {
    let input = |second| format!(r#"{{"time": "{second}s", "port": "job", "value": {second}}}"#);
    let array = format!("[{}]", (0..25_000).map(input).collect::<Vec<_>>().join(", "));
    assert!(array.len() > 1 << 20);
    assert_eq!(Folder::with("in.json", array).json("echo --input in.json")["events"], 25_000);
}

#[test]
fn json_lines_are_read_and_written() {
    let lines = r#"{"time":"1s","port":"job","value":7,"seconds":1.0,"data":7}
{"time":"1s","port":"text","value":"7","seconds":1.0,"data":"7"}
{"time":"2s","port":"flag","value":true,"seconds":2.0,"data":true}
"#;
    let folder = Folder::with("in.jsonl", lines);
    folder.run("echo --input in.jsonl --output out.jsonl");
    assert_eq!(folder.read("out.jsonl"), lines);
    let array = r#"[{"Port": "level", "time": "1s", "value": 1e-3, "note": null}]"#;
    assert_eq!(echo("in.json", array), "time,port,value\n1s,level,0.001\n");
    let tuple = r#"{"time": "1s", "port": "pair", "value": [1, "a, b"]}"#;
    assert_eq!(echo("in.txt", tuple), "time,port,value\n1s,pair,\"(1, \"\"a, b\"\")\"\n");
}

#[test]
fn cdpp_event_files_are_read() {
    let expected = "time,port,value\n0.001s,level,2.5\n70s,job,3\n";
    for name in ["IN.EV", "events"] {
        assert_eq!(echo(name, "00:00:70:00 Job 3\n00:00:00:01 level 2.5\n"), expected);
    }
}

#[test]
fn text_stays_text_and_comes_back_as_it_was() {
    let rows =
        "time,port,value\n1s,text,'=1+1\n2s,text,\"1,500\"\n3s,text,\"a\n\"\"b\"\"\"\n4s,text,\n";
    assert_eq!(echo("in.csv", rows), rows);
    assert_eq!(echo("in.csv", rows.replace("'=", "=")), rows);
    let folder = Folder::with("in.csv", "time,port,value\n1s,text,'=1+1\n2s,text,\" a \"\n");
    folder.run("echo --input in.csv --output out.csv");
    folder.run("echo --input out.csv --output out.jsonl");
    assert_says(&folder.read("out.jsonl"), &[r#""value":"=1+1""#, r#""value":" a ""#]);
}

#[test]
fn the_rest_of_the_file_settles_a_doubtful_mark() {
    let expected = "time,port,value\n1.5s,level,2.25\n";
    assert_eq!(echo("in.csv", "time;port;value\n1,500s;level;2,250"), expected);
    assert_eq!(echo("in.csv", "time;port;value\n1.500s;level;2.25"), expected);
    assert_eq!(echo("in.csv", "time\tport\tvalue\n1,500s\tlevel\t2,25"), expected);
}

#[test]
fn a_code_page_is_noted_unless_it_is_named() {
    let folder = Folder::with("in.csv", b"time,port,value\n1s,text,\xe4\xe0\n");
    assert_says(&folder.stderr(0, "echo --input in.csv"), &["in.csv:2:", "--encoding"]);
    assert_says(&folder.run("echo --input in.csv --encoding windows-1251 --output -"), &["да"]);
}

#[test]
fn late_inputs_and_a_file_of_none_are_noted() {
    let note = Folder::with("in.csv", CLEAN).stderr(0, "echo --input in.csv --end 2s");
    assert_says(&note, &["before 3 of its 4 inputs"]);
    assert_says(&Folder::with("in.jsonl", "").stderr(0, "echo --input in.jsonl"), &["no inputs"]);
}

#[test]
fn a_bad_row_is_refused_with_its_line() {
    let long = format!("1s,text,{}", "x".repeat(1 << 20));
    for (row, words) in [
        ("1s,jbo,1", "`jbo`; did you mean `job`"),
        ("1s,job,one", "`one`"),
        ("1s,job,-1", "`-1`"),
        ("1s,job", "is missing"),
        ("1s,,1", "the port is missing"),
        ("1s,lane,1", "needs an index"),
        ("1s,job[0],1", "no port array"),
        ("1s,lane[2],1", "lane"),
        ("1,job,1", "needs a unit"),
        ("inf,job,1", "finite"),
        ("0.5ns,job,1", "finer"),
        ("1s,level,2,5", "more cells"),
        ("\"1,500 ms\",job,1", "ambiguous"),
        ("1s,text,\"open", "quotation mark"),
        ("1s,text,\"say \"hi\"\"", "quotation mark"),
        ("#VALUE!,job,2", "`#VALUE!` is an error of the spreadsheet"),
        ("#N/A,#N/A,#N/A", "`#N/A`"),
        ("########,job,2", "`########`"),
        ("#DIV/0!,,", "`#DIV/0!`"),
        ("#WERT!,job,2", "`#WERT!`"),
        ("#Н/Д,#REF!,1", "`#Н/Д`"),
        ("#NEDOSTUPNÝ,#NEDOSTUPNÝ,1", "`#NEDOSTUPNÝ`"),
        ("#soon,job,2", "`#soon`"),
        ("time,port,value,value", "two columns"),
        (&long, "limit of 1 MiB"),
    ] {
        let content =
            format!("Title\ntime,port,value\n0s,text,\"two\nlines\"\n\n{row}\n9s,job,1\n");
        let arguments = "echo --input in.csv --output out.csv --trace trace.vcd";
        Folder::with("in.csv", content).refuses(arguments, &["in.csv:6:", words]);
    }
}

#[test]
fn a_bad_file_is_refused_with_the_cause() {
    let nested = format!("{{\"value\": {}{}}}", "[".repeat(9999), "]".repeat(9999));
    for (name, content, words) in [
        ("in.csv", "", "no header"),
        ("in.csv", "1s,job,1\n", "no header"),
        (
            "in.csv",
            "1s,job,1\n2s,job,2\ntime,port,value\n",
            "in.csv:1: `1s,job,1` looks like an input",
        ),
        (
            "in.csv",
            "Log\n1,jbo,1\ntime (s),port,value\n",
            "in.csv:2: `1,jbo,1` looks like an input",
        ),
        ("in.csv", "job;1;1,5s\ntime,port,value\n", "above the header"),
        ("in.csv", "#REF!,job,1\ntime,port,value\n", "above the header"),
        ("in.csv", "id,time,port,value\n#7,,job,1\n", "in.csv:2: the time is missing"),
        ("in.csv", "time (10 ms),port,value\n5,job,1\n", "in.csv:2:"),
        ("in.json", r#"[{"time":"1s","port":"job","value":1},{"time":"1s"}]"#, "item 2 of"),
        ("in.csv", "time,prot,value\n", "no column `port`"),
        ("in.csv", "time,port,value,Time\n", "two columns `time`"),
        ("in.csv", "time;port;value\n1s;level;1.500\n", "write `1.50` or `1500`"),
        ("in.jsonl", "\n{\"time\": \"1s\", \"value\": 1}", "in.jsonl:2: the key `port`"),
        ("in.jsonl", "\n\n{\"time\": 1s}", "in.jsonl:3: this is not valid JSON"),
        ("in.jsonl", &nested, "nested"),
    ] {
        Folder::with(name, content).refuses(&format!("echo --input {name}"), &[words]);
    }
    Folder::new().refuses("echo --input absent.csv", &["absent.csv"]);
}
