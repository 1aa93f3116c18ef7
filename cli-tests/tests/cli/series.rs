//! Samples, records and inner statistics.

use serde_json::{Value, json};

use crate::folder::{Folder, assert_says};

fn lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn a_sample_follows_the_events_of_its_time() {
    let series = Folder::new().run("lifts --end 5s --sample *.floor --every 2s --series -");
    let rows = ["0,0.0,lifts[0].floor,0.0", "0,0.0,lifts[1].floor,0.0"].into_iter();
    let rows = rows.chain(["0,2.0,lifts[0].floor,2.0", "0,2.0,lifts[1].floor,1.0"]);
    let rows = rows.chain(["0,4.0,lifts[0].floor,3.0", "0,4.0,lifts[1].floor,2.0"]);
    assert_eq!(series.lines().next(), Some("replication,seconds,name,value"));
    assert!(series.lines().skip(1).eq(rows), "{series}");
}

#[test]
fn a_list_is_sampled_by_its_length() {
    let series = Folder::new().run("lifts --end 3s --sample lifts[0] --every 2s --series -");
    assert!(
        series.ends_with("0,2.0,lifts[0].floor,2.0\n0,2.0,lifts[0].doors.len,2.0\n"),
        "{series}"
    );
}

#[test]
fn samples_end_with_the_run() {
    let last = |end: &str| {
        let arguments = format!("lifts --end {end} --sample lifts[1].floor --every 3s --series -");
        Folder::new().run(&arguments).lines().last().unwrap().to_owned()
    };
    assert_eq!(last("inf"), "0,6.0,lifts[1].floor,3.0");
    assert_eq!(last("6s"), "0,3.0,lifts[1].floor,1.0");
    assert_eq!(last("31s"), "0,30.0,lifts[1].floor,3.0");
}

#[test]
fn a_run_that_its_model_stops_is_sampled_up_to_that_time() {
    for last in [4, 5] {
        let clock = format!("clock --end inf --set period=1s --set last={last}");
        let series = Folder::new().run(&format!("{clock} --sample number --every 2s --series -"));
        assert_eq!(series.lines().last(), Some("0,4.0,number,4.0"));
    }
}

#[test]
fn samples_follow_the_transient_mean_of_infinitely_many_servers() {
    let folder = Folder::new();
    folder.run(
        "bank --set rate=5 --set servers=1000 --end 4s --replications 1000 \
         --sample queue.busy --every 0.5s --series s.jsonl",
    );
    let rows = lines(&folder.read("s.jsonl"));
    for seconds in (0..8).map(|at| f64::from(at) / 2.0) {
        let values = rows.iter().filter(|row| row["seconds"] == seconds);
        let mean = values.map(|row| row["value"].as_f64().unwrap()).sum::<f64>() / 1000.0;
        // The number in the system is Poisson, so its variance is its mean.
        let expected = 5.0 * (1.0 - (-seconds).exp());
        assert!((mean - expected).abs() <= 3.5 * (expected / 1000.0).sqrt(), "{seconds}: {mean}");
    }
}

#[test]
fn watching_changes_no_result() {
    let statistics =
        |flags| Folder::new().json(&format!("bank --end 50s {flags}"))["statistics"].take();
    assert_eq!(statistics("--sample queue --every 0.1s --records r.csv"), statistics(""));
}

#[test]
fn a_series_that_settles_gets_a_warm_up_and_one_that_grows_a_warning() {
    let folder = Folder::new();
    let arguments = "bank --end 20s --replications 200 --every 0.1s";
    let result =
        folder.json(&format!("{arguments} --set rate=20 --set servers=99 --sample *.busy"));
    let warm_up = result["series"]["queue.busy"]["suggested_warm_up"].as_str().unwrap();
    let warm_up: f64 = warm_up.trim_end_matches('s').parse().unwrap();
    // What is left of the start, 20 exp(-t), sinks below the noise of 0.3 at about 4 s.
    assert!((2.5..=10.0).contains(&warm_up), "{warm_up}");
    let warning = folder.stderr(0, &format!("{arguments} --set rate=5 --sample queue.waiting"));
    assert_says(&warning, &["`queue.waiting`", "still drifting"]);
}

#[test]
fn paths_that_lead_nowhere_are_refused() {
    let folder = Folder::new();
    folder
        .refuses("bank --end 1s --sample queue.bussy --every 1s --series s.csv", &["`queue.busy`"]);
    folder.refuses("lifts --sample lifts[0].sign --every 1s", &["no number"]);
    folder.refuses("lifts --statistics lift.*", &["lifts[0].trips"]);
    folder.refuses("lifts --sample lifts", &["--every"]);
    folder.refuses("lifts --sample lifts --every 0s", &["above zero"]);
    folder.refuses("lifts --sample lifts --every 1ns", &["limit"]);
    folder.refuses("lifts --series s.csv", &["--sample"]);
}

#[test]
fn inner_statistics_are_reported_by_path() {
    let result = Folder::new().json("lifts --end 5s --statistics lifts[*].*");
    let expected = json!({"seconds": 3.0, "lifts[0].trips": 3, "lifts[1].trips": 2});
    assert_eq!(result["statistics"], expected);
    let result = Folder::new().json("bank --end 9s --replications 3 --statistics queue.wait.mean");
    assert_eq!(result["statistics"]["queue.wait.mean"], result["statistics"]["mean_wait"]);
}

#[test]
fn the_fields_of_all_records_are_columns() {
    let expected = "\
replication,seconds,path,floor,load.people,load.note,took,record.path
0,2.0,lifts[0],2,2,\"'=a, b\",1.0,
0,2.0,lifts[1],1,2,,2.0,
0,3.0,lifts[0],3,2,,1.0,
0,3.0,lifts[0],,,,,\"[1,2,3]\"
";
    let arguments = "lifts --warm-up 2s --end 4s --records -";
    for flags in ["", "--replications 1", "--trace t.csv"] {
        assert_eq!(Folder::new().run(&format!("{arguments} {flags}")), expected);
    }
}

#[test]
fn json_files_hold_payloads_as_values() {
    let folder = Folder::new();
    folder.run("lifts --end 1.5s --output o.jsonl --trace t.jsonl --records r.jsonl");
    let data = json!({"floor": 1, "load": {"people": 2, "note": null}, "took": 1.0});
    let output = &lines(&folder.read("o.jsonl"))[0];
    assert_eq!((&output["data"], &output["seconds"]), (&data, &json!(1.0)));
    assert!(output["value"].as_str().unwrap().starts_with("Trip {"));
    assert!(lines(&folder.read("t.jsonl")).iter().any(|line| line["data"] == data));
    assert_eq!(lines(&folder.read("r.jsonl"))[0]["load"], data["load"]);
}

#[test]
fn a_models_names_win_over_newer_ones() {
    let folder = Folder::with("run.toml", "every = \"2s\"");
    let table = folder.run("lifts --params run.toml --csv -");
    assert_says(&table, &["time,seconds,run.seconds\n2s,", ",10s,6.0,10.0\n"]);
    let result = folder.run("lifts --params run.toml --sample lifts --every 5s --json");
    folder.write("result.json", &result);
    assert_eq!(folder.run("lifts --params result.json --json"), result);
}

#[test]
fn threads_shards_and_journals_give_the_same_files() {
    let studies = [
        "lifts --sweep every=1s..3s --replications 3 --sample lifts --every 1s --statistics *",
        "bank --end 30s --sweep servers=3,4 --compare --precision utilisation=5% \
         --max-replications 80 --sample queue --every 1s",
        "bank --end 60s --sweep servers=3,4 --compare --batches 6 --sample queue --every 9s",
    ];
    for study in studies {
        let (folder, model) = (Folder::new(), study.split(' ').next().unwrap());
        let files = |arguments: &str| {
            let flags = "--json --force --csv c.csv --series s.csv --records r.csv";
            let result = folder.run(&format!("{arguments} {flags}"));
            (result, ["c.csv", "s.csv", "r.csv"].map(|name| folder.read(name)))
        };
        let expected = files(&format!("{study} --threads 1"));
        assert_eq!(files(&format!("{study} --threads 5 --journal j.jsonl")), expected);
        let journal = folder.read("j.jsonl");
        folder.write("j.jsonl", &journal[..journal.find('\n').unwrap().max(journal.len() * 2 / 3)]);
        assert_eq!(files(&format!("{model} --resume j.jsonl")), expected);
        for shard in 1..=2 {
            folder.run(&format!("{study} --shard {shard}/2 --journal {shard}.jsonl"));
        }
        assert_eq!(files(&format!("{model} merge 1.jsonl 2.jsonl")), expected);
    }
}
