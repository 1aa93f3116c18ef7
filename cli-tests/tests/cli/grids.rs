//! Cell spaces on the command line: their grids, and their cells in traces and errors.

use serde_json::{Value, json};

use crate::folder::{Folder, assert_says};

const SAMPLE: &str = include_str!("../../samples/grids.jsonl");

/// The time and the values of each grid of the pond's surface.
fn surfaces(grids: &str) -> Vec<Value> {
    let lines = grids.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let surfaces = lines.filter(|line| line["space"] == "surface");
    surfaces.map(|line| json!([line["time"], line["values"]])).collect()
}

#[test]
fn grids_keep_their_form_and_come_in_order_of_time() {
    assert_eq!(Folder::new().run("pond --grids - --grids-at 2500ms,1s,1s"), SAMPLE);
}

#[test]
fn a_run_file_names_its_grids_from_its_own_folder() {
    let folder = Folder::with("study/run.toml", "grids = 'g.jsonl'\ngrids_at = ['1s', '2.5 s']");
    folder.run("pond --params study/run.toml");
    assert_eq!(folder.read("study/g.jsonl"), SAMPLE);
}

#[test]
fn grids_change_no_result_and_span_the_warm_up_and_the_idle_time() {
    let folder = Folder::new();
    let plain = folder.json("pond --warm-up 2s --end inf");
    assert_eq!(
        folder.json("pond --warm-up 2s --end inf --grids g.jsonl --grids-at 0s,2s,1h"),
        plain
    );
    let expected = [
        json!(["0s", [null, null, null, 0, null, null]]),
        json!(["2s", [1, 2, null, 0, 1, 2]]),
        json!(["3600s", [1, 2, 3, 0, 1, 2]]),
    ];
    assert_eq!(surfaces(&folder.read("g.jsonl")), expected);
}

#[test]
fn without_times_the_grids_are_those_at_the_end() {
    let grids = Folder::new().run("pond --end 2s --grids -");
    assert_eq!(surfaces(&grids), [json!(["2s", [1, null, null, 0, 1, null]])]);
}

#[test]
fn grids_that_cannot_be_given_are_refused() {
    let folder = Folder::new();
    folder.refuses("pond --grids-at 1s", &["--grids-at", "name the file with --grids"]);
    folder.refuses("pond --grids g.jsonl --grids-at 1s,soon", &["--grids-at", "soon"]);
    folder.refuses("pond --grids g.jsonl --grids-at 10s", &["a grid at 10s", "a later --end"]);
    folder.refuses("pond --grids g.jsonl --replications 2", &["grids are of one run"]);
    folder.refuses("pond --grids g.jsonl --trace g.jsonl", &["cannot be the same file"]);
    folder.refuses("dice --grids g.jsonl", &["has no cell space"]);
}

#[test]
fn a_failure_names_its_cell_and_its_line_and_leaves_no_grids() {
    let folder = Folder::new();
    let said = folder.stderr(1, "pond --set shore=3 --grids g.jsonl");
    assert_says(&said, &["at 2s", "`surface(0,2)`", "has hit the shore", "pond.rs"]);
    assert!(folder.files().is_empty());

    // The first round of this one is large enough for threads.
    let said = folder.stderr(1, "pond --set shore=1 --set rows=90000 --threads 4");
    assert_says(&said, &["`surface(89998,0)`", "pond.rs"]);
    assert_eq!(said.matches("panicked").count(), 1, "{said}");
}

#[test]
fn a_trace_names_cells_by_their_coordinates() {
    let folder = Folder::new();
    let cells = |arguments: &str| -> Vec<String> {
        let trace = folder.run(&format!("pond --trace - {arguments}"));
        let lines = trace.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
        let cells = lines.filter(|line| line["event"] == "cell");
        cells
            .map(|line| {
                format!("{} {} {}", line["time"], line["path"], line["value"]).replace('"', "")
            })
            .collect()
    };
    let later = ["2s surface(0,1) 2", "2s surface(1,2) 2", "3s surface(0,2) 3"];
    assert_eq!(cells("--trace-from 2s"), later);
    assert_eq!(cells("--trace-path surface(1,2)"), ["0s surface(1,2) None", later[1]]);

    let csv = folder.run("pond --trace - --trace-format csv --trace-from 3s");
    assert_says(&csv, &[r#"cell,"surface(0,2)",,3,,"#]);
    let vcd = folder.run("pond --trace - --trace-format vcd --trace-path surface(1,2)");
    assert_says(&vcd, &["$var real 64 A cell$1$2 $end", "r2e0 A"]);
    let said = folder.stderr(0, "pond --trace t.jsonl --trace-path surface(2,0)");
    assert_says(&said, &["`surface(2,0)`: there is no such cell"]);
}
