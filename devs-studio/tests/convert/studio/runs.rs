//! Run files, and what a run prints.

use serde_json::json;

use super::{Studio, project};

#[test]
fn a_run_is_saved_copied_and_deleted_with_its_inputs() {
    let folder = project().and("rustfmt.toml", "max_width = 100").and("old.toml", "end = '1h'");
    let studio = Studio::start(&folder);
    let entries = [json!({ "table": "sweep", "key": "rate", "text": "1, 2" })];
    let inputs = [json!({ "time": "1s", "port": "job", "value": "7" })];
    for edit in [
        json!({ "kind": "set", "entries": entries }),
        json!({ "kind": "set_inputs", "before": [], "after": inputs }),
        json!({ "kind": "copy", "name": "rush" }),
    ] {
        studio.edit_run(".devs/run.toml", &edit).unwrap();
    }
    assert_eq!(
        folder.read("runs/rush.toml"),
        "input = \"rush.inputs.csv\"\n[sweep]\nrate = [1, 2]\n"
    );
    assert_eq!(folder.read("runs/rush.inputs.csv"), "time,port,value\n1s,job,7\n");
    let news = studio.news();
    let files: Vec<_> = news["runs"].as_array().unwrap().iter().map(|run| &run["file"]).collect();
    assert_eq!(files, [".devs/run.toml", "old.toml", "runs/rush.toml"]);

    let again = studio.edit_run(".devs/run.toml", &json!({ "kind": "copy", "name": "rush" }));
    assert!(again.unwrap_err().contains("exists already"));
    studio.edit_run("runs/rush.toml", &json!({ "kind": "delete" })).unwrap();
    assert_eq!(folder.path("runs").read_dir().unwrap().count(), 0);
    studio.order("undo").unwrap();
    assert_eq!(studio.news()["runs"][2]["inputs"], json!(inputs));
}

#[test]
fn the_console_keeps_the_end_and_sets_progress_apart() {
    let script = "yes é | head -n 200000; echo last; echo 'devs-progress: 50%' >&2; exit 1";
    let folder = project().and_model(script);
    let studio = Studio::start(&folder);
    studio.run(".devs/run.toml").unwrap();
    let news = studio.news_once(|news| news["run"]["phase"] == "failed");
    let console = &news["run"]["console"];
    let text = console["text"].as_str().unwrap();
    assert!(text.ends_with("é\nlast\n") && text.len() < 200_000);
    assert_eq!((&console["is_cut"], &console["progress"]), (&json!(true), &json!("50%")));
}
