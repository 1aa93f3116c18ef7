//! Ranges, scenarios, comparisons, precision and batches.

use serde_json::{Value, json};

use crate::folder::{Folder, assert_says};

/// By Erlang's C formula, for two arrivals in each mean service time.
const WAIT_AT_3_SERVERS: f64 = 4.0 / 9.0;
const WAIT_AT_4_SERVERS: f64 = 2.0 / 23.0;

fn ends(estimate: &Value) -> [f64; 2] {
    [0, 1].map(|end| estimate["ci95"][end].as_f64().unwrap())
}

fn half_width(estimate: &Value) -> f64 {
    (ends(estimate)[1] - ends(estimate)[0]) / 2.0
}

fn covers(estimate: &Value, truth: f64) -> bool {
    (ends(estimate)[0]..=ends(estimate)[1]).contains(&truth)
}

fn points(result: &Value) -> Vec<Value> {
    result["points"].as_array().unwrap().iter().map(|point| point["parameters"].clone()).collect()
}

#[test]
fn a_range_is_swept_unless_it_is_a_value() {
    let folder = Folder::with("run.toml", "[sweep]\nrate = \"0.1..0.3 step 0.1\"");
    let result = folder.json("bank --end 1s --params run.toml --sweep servers=1,3..4");
    assert_eq!(result["settings"]["sweep"], json!({"rate": [0.1, 0.2, 0.3], "servers": [1, 3, 4]}));
    let result = folder.json("lifts --sweep floors=1..4");
    assert_eq!(points(&result), [json!({"floors": "1..4"})]);
    folder.refuses("bank --end 1s --sweep rate=0.5..2", &["step"]);
}

#[test]
fn scenarios_read_alike_however_they_are_saved() {
    let files = [
        "scenario,rate,servers\nbase,1.5,3\nmore,2,\n",
        "\u{feff}Design of 3 March\r\n\r\nName;Rate;Servers;Notes\r\nbase;1,5;3;x\r\nmore;2;;\r\n;;;\r\n",
        "\"\",\"scenario\",\"rate\",\"servers\"\n\"1\",\"base\",1.5,3\n\"2\",\"more\",2,3\n",
    ];
    let expected = [
        json!({"scenario": "base", "rate": 1.5, "servers": 3}),
        json!({"scenario": "more", "rate": 2, "servers": 3}),
    ];
    for file in files {
        let folder = Folder::with("s.csv", file);
        let result = folder.json("bank --end 9s --scenarios s.csv");
        assert_eq!(points(&result), expected);
        let alone = folder.json("bank --end 9s --set rate=1.5");
        assert_eq!(result["points"][0]["events"], alone["events"]);
        folder.write("result.json", result.to_string());
        assert_eq!(folder.json("bank --params result.json"), result);
    }
}

#[test]
fn a_faulty_scenario_is_refused_at_its_line() {
    let cases: [(&str, &[&str]); 7] = [
        ("rate,severs\n1,2\n", &["s.csv:1", "`servers`"]),
        ("rate,servers\n1,2\n1,x\n", &["s.csv:3", "`x`"]),
        ("rate,servers\n1,5,2\n", &["s.csv:2", "3 cells"]),
        ("rate,servers\n\"1,500\",2\n", &["s.csv:2", "`1,500`"]),
        ("rate,rate\n1,2\n", &["twice"]),
        ("name,rate\na,1\nTotal,1\n", &["s.csv:3", "totals"]),
        ("rate\n", &["no scenario"]),
    ];
    for (file, words) in cases {
        Folder::with("s.csv", file).refuses("bank --end 1s --scenarios s.csv", words);
    }
    let folder = Folder::with("s.csv", "rate\n1\n2\n");
    folder.refuses("bank --end 1s --scenarios s.csv --set rate=3", &["every scenario"]);
    assert_eq!(
        points(&folder.json("bank --end 1s --scenarios s.csv --sweep servers=1..3")).len(),
        6
    );
}

#[test]
fn the_marks_of_scenarios_are_judged_by_their_whole_file() {
    let arguments = "bank --end 1s --scenarios s.csv";
    let folder = Folder::with("s.csv", "rate;servers\n1,125;NA\n2,5;4\n");
    assert_eq!(
        points(&folder.json(&format!("{arguments} --set servers=7"))),
        [json!({"rate": 1.125, "servers": 7}), json!({"rate": 2.5, "servers": 4})]
    );
    let folder = Folder::with("s.csv", "rate;servers\n2,5;4\n1.500;4\n");
    folder.refuses(arguments, &["s.csv:3", "`1.500`", "thousands"]);
}

#[test]
fn a_difference_says_when_runs_have_no_partner() {
    let folder = Folder::new();
    let arguments = "bank --end 50s --sweep rate=1,2 --compare --precision utilisation=0.02";
    let result = folder.json(arguments);
    let [first, second] = [0, 1].map(|at| result["points"][at]["replications"].as_u64().unwrap());
    assert_ne!(first, second);
    assert_says(&folder.run(arguments), &[&format!("from {} paired", first.min(second))]);
}

#[test]
fn a_paired_difference_agrees_with_erlang_c_and_is_tighter_than_an_unpaired_one() {
    let arguments =
        "bank --warm-up 50s --end 1000s --replications 40 --sweep servers=3,4 --compare";
    let result = Folder::new().json(arguments);
    let difference = &result["points"][1]["differences"]["mean_wait"];
    let error = difference["mean"].as_f64().unwrap() - (WAIT_AT_4_SERVERS - WAIT_AT_3_SERVERS);
    assert!(error.abs() < 1.5 * half_width(difference), "{difference}");
    let [first, second] =
        [0, 1].map(|at| half_width(&result["points"][at]["statistics"]["mean_wait"]));
    assert!(half_width(difference) < 0.95 * first.hypot(second));
    assert_eq!((&difference["n"], result["points"][0].get("differences")), (&json!(40), None));
    Folder::new().refuses("bank --end 1s --replications 2 --compare", &["two points"]);
}

#[test]
#[ignore = "slow without --release"]
fn intervals_cover_the_truth_in_most_seeds() {
    // Two of the servers are busy on average, however many there are.
    let cases = [
        (
            "--end 60s --replications 6 --sweep servers=4,8 --compare",
            "/points/1/differences",
            -0.25,
        ),
        ("--end 510s --batches 10 --set servers=4", "/statistics", 0.5),
        ("--end 40s --precision utilisation=8% --set servers=4", "/statistics", 0.5),
    ];
    for (flags, place, truth) in cases {
        let is_covered = |seed: &u32| {
            let result = Folder::new().json(&format!("bank --warm-up 10s --seed {seed} {flags}"));
            covers(&result.pointer(place).unwrap()["utilisation"], truth)
        };
        // 95% of 100, less three standard deviations.
        let covered = (0..100).filter(is_covered).count();
        assert!((88..100).contains(&covered), "{flags}: {covered}");
    }
}

#[test]
fn a_precision_takes_the_first_count_that_meets_it() {
    let folder = Folder::new();
    let result = folder.json("bank --end 50s --precision mean_wait=20%");
    let count = result["replications"].as_u64().unwrap();
    let fixed = |count: u64| folder.json(&format!("bank --end 50s --replications {count}"));
    let share = |result: &Value| {
        let estimate = &result["statistics"]["mean_wait"];
        half_width(estimate) / estimate["mean"].as_f64().unwrap()
    };
    assert_eq!(result["statistics"], fixed(count)["statistics"]);
    assert!(count > 10 && share(&result) <= 0.2 && share(&fixed(count - 1)) > 0.2);
    assert_eq!(result["precision_reached"], true);

    let capped = "bank --end 5s --precision mean_wait=0.1% --max-replications 12";
    assert_says(&folder.stderr(0, capped), &["not reached", "12 replications"]);
    folder.refuses("bank --end 5s --precision mean_wiat=2%", &["`mean_wait`"]);
    folder.refuses("bank --end 5s --precision mean_wait=0%", &["above zero"]);
}

#[test]
fn a_precision_may_name_an_inner_statistic() {
    let folder = Folder::new();
    let arguments = "bank --end 50s --precision queue.wait.mean=20%";
    let (inner, own) =
        (folder.json(arguments), folder.json("bank --end 50s --precision mean_wait=20%"));
    assert_eq!(inner["statistics"]["queue.wait.mean"], own["statistics"]["mean_wait"]);
    folder.run(&format!("{arguments} --max-replications 20 --only-replication 2"));
    folder.refuses("bank --end 5s --precision queue.wait=2%", &["`queue.wait", "queue.wait.mean"]);
    folder.write("result.json", inner.to_string());
    assert_eq!(folder.json("bank --params result.json"), inner);
}

#[test]
fn a_parameter_that_hides_the_sampling_step_is_named() {
    let folder = Folder::with("run.toml", "sample = \"*.floor\"\nevery = \"2s\"");
    folder.refuses("lifts --end 9s --params run.toml", &["run.toml:1", "[parameters]"]);
}

#[test]
fn batches_are_the_runs_statistics_over_equal_spans() {
    let folder = Folder::new();
    let arguments = "bank --warm-up 10s --end 1010s";
    let (whole, cut) = (folder.json(arguments), folder.json(&format!("{arguments} --batches 20")));
    let mean = cut["statistics"]["utilisation"]["mean"].as_f64().unwrap();
    assert!((mean - whole["statistics"]["utilisation"].as_f64().unwrap()).abs() < 1e-12);
    assert_eq!((&cut["batches"], &cut["correlated"]), (&json!(20), &json!(["clock"])));
    let overloaded = folder.stderr(0, &format!("{arguments} --batches 20 --set rate=4"));
    assert_says(&overloaded, &["`mean_wait`", "correlated"]);
    folder.refuses("bank --end 9s --batches 3 --replications 2", &["--replications"]);
    folder.refuses("bank --end inf --batches 3", &["finite"]);
}

#[test]
fn a_sweep_is_one_table_with_units() {
    let text =
        Folder::new().run("lifts --end 8h --sweep every=3600s,7200s --replications 2 --compare");
    let table = "\
every  seconds  difference
1h     3 ± 0 h
2h     6 ± 0 h  +3 ± 0 h
";
    assert_says(&text, &["to 8h", table]);
}

#[test]
fn a_statistic_that_goes_on_across_batches_is_named() {
    let folder = Folder::new();
    // Three batches are too few for the test of correlation. `clock` gives 10s, 20s and 30s.
    let arguments = "bank --end 30s --batches 3";
    assert_eq!(folder.json(arguments)["not_reset"], json!(["clock"]));
    assert_says(&folder.stderr(0, arguments), &["warning: `clock`: not reset between batches"]);
    // `first` and `load` are plain numbers too, but they never change.
    assert_eq!(folder.json("dice --end 30s --batches 3")["not_reset"], json!([]));
    // This count is zero at the only cut, and then rises.
    assert_eq!(folder.json("clock --set period=7s --end 10s --batches 2")["not_reset"], json!([]));
}

#[test]
fn a_precision_that_is_met_for_want_of_any_spread_gets_a_warning() {
    let warnings = Folder::new().stderr(0, "dice --end 3s --precision load=0.001");
    assert_says(&warnings, &["`load`: every replication gave the same value"]);
}

#[test]
fn a_word_in_the_wrong_place_is_explained() {
    let folder = Folder::with("run.toml", "end = '5s'\nsave_every = '1s'");
    folder.refuses("bank --end 5s --sweep rate=1..2 step 0.5", &["`step`", "needs quotes"]);
    folder.refuses("bank --end 5s --compare false", &["--compare=false"]);
    folder.refuses("bank --json merge a", &["`merge`", "before any flag"]);
    folder.refuses("bank --end 5s rate=2", &["--set rate=VALUE"]);
    folder.refuses("bank --params run.toml", &["run.toml:2", "give --save-every on the command"]);
}

#[test]
fn a_flag_turns_off_the_comparison_of_a_run_file() {
    let folder = Folder::with("run.toml", "end = '5s'\ncompare = true\n[sweep]\nservers = [3, 4]");
    assert!(folder.run("bank --params run.toml").contains("difference"));
    assert!(!folder.run("bank --params run.toml --compare=false").contains("difference"));
}

#[test]
fn a_flag_with_the_name_of_a_parameter_says_that_it_does_not_set_it() {
    let (folder, arguments) = (Folder::new(), "lifts --end 9s --sample *.floor --every 2s");
    assert_says(&folder.stderr(0, arguments), &["--set every=VALUE"]);
    assert!(!folder.stderr(0, &format!("{arguments} --set every=1s")).contains("--set"));
}

#[test]
fn shards_in_two_orders_of_ties_are_not_merged() {
    let (folder, arguments) = (Folder::new(), "bank --end 5s --replications 2");
    folder.run(&format!("{arguments} --shard 1/2 --journal a"));
    folder.run(&format!("{arguments} --shard 2/2 --journal b --tie-order 1"));
    folder.refuses("bank merge a b", &["order of ties"]);
}
