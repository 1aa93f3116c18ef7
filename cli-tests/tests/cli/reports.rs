//! What a report holds. The browser tests check what it shows.

use serde_json::{Value, json};

use crate::folder::{Folder, assert_says};

const KINDS: [&str; 5] = ["planned", "unplanned", "confluent", "initial", "input"];

struct Report {
    page: String,
    run: Value,
}

impl Report {
    #[track_caller]
    fn of(code: i32, arguments: &str) -> Self {
        let folder = Folder::with("in.csv", "time,port,value\n1s,job,7\n");
        folder.stderr(code, &format!("{arguments} --report run.html"));
        let page = folder.read("run.html");
        let (_, data) = page.split_once(r#"type="application/json">"#).unwrap();
        let mut data: Value =
            serde_json::from_str(data.split_once("</script>").unwrap().0).unwrap();
        Self { run: data["run"].take(), page }
    }

    fn rows(&self, table: &str) -> &[Value] {
        self.run["detail"][table].as_array().unwrap()
    }

    fn row(&self, table: &str, number: &Value) -> &Value {
        &self.rows(table)[number.as_u64().unwrap() as usize]
    }

    fn texts(&self, numbers: &[Value]) -> Vec<&str> {
        numbers.iter().map(|number| self.row("texts", number).as_str().unwrap()).collect()
    }

    /// As in `2s left planned`.
    fn name(&self, event: &Value) -> String {
        let time = self.row("instants", &self.row("steps", &event[0])[0])[0].as_str().unwrap();
        let path = self.row("places", &event[1]).as_str().unwrap();
        format!("{time} {path} {}", KINDS[event[2].as_u64().unwrap() as usize])
    }

    fn events(&self) -> Vec<String> {
        self.rows("events").iter().map(|event| self.name(event)).collect()
    }

    /// Each delivery, as the event that sent it and the event that it caused.
    fn deliveries(&self) -> Vec<String> {
        let name = |number| self.name(self.row("events", number));
        let deliveries = self.rows("messages").iter().flat_map(|message| {
            let caused = message[2].as_array().unwrap().iter().filter(|hop| !hop[5].is_null());
            caused.map(move |hop| format!("{} -> {}", name(&message[1]), name(&hop[5])))
        });
        deliveries.collect()
    }
}

#[test]
fn messages_join_their_events_across_levels() {
    assert_eq!(
        Report::of(0, "plant --input in.csv").deliveries(),
        [
            "1s  input -> 1s stages[0].worker unplanned",
            "3s stages[0].worker planned -> 3s stages[1].worker unplanned",
        ]
    );
}

#[test]
fn an_update_is_the_sender_of_what_arrives_a_round_later() {
    assert_eq!(
        Report::of(0, "coast --set crowd=1").deliveries(),
        [
            "1s beacon planned -> 1s watchers[0] unplanned",
            "2s beacon planned -> 2s watchers[0] unplanned",
        ]
    );
}

#[test]
fn a_window_has_its_events_and_the_states_that_it_began_with() {
    let report = Report::of(0, "rally --set ball=o --report-from 50s --report-to 52s");
    assert_eq!(
        report.events(),
        ["50s right planned", "50s left unplanned", "51s left planned", "51s right unplanned"]
    );
    // By then the left player has made the 25 odd strokes, and the right one 24.
    let before =
        |event: &str| report.texts(report.run["detail"]["before"][event].as_array().unwrap());
    assert_eq!((before("0")[1], before("1")[1]), ("24", "25"));
    assert_eq!(report.run["summary"]["totals"], json!([99, 99, 0]));
}

#[test]
fn a_window_may_be_limited_by_count_or_be_empty() {
    let events = Report::of(0, "rally --report-from 1s --report-events 3").events();
    assert_eq!(events, ["1s left planned", "1s right unplanned", "2s right planned"]);
    assert!(Report::of(0, "rally --report-from 200s").events().is_empty());
}

#[test]
fn a_failed_run_keeps_its_last_events_unless_a_window_was_chosen() {
    let failing = "rally --set ball=egg --report-events 4";
    let last = Report::of(1, failing);
    assert_eq!(
        last.events(),
        ["39s left planned", "39s right unplanned", "40s right planned", "40s left unplanned"]
    );
    assert_eq!(last.texts(last.run["detail"]["before"]["0"].as_array().unwrap())[1], "19");

    let chosen = Report::of(1, &format!("{failing} --report-from 5s"));
    assert_eq!(chosen.events()[0], "5s left planned");
}

#[test]
fn a_watched_variable_is_sampled_over_the_whole_run() {
    // The clock's number is the time in seconds.
    let report = Report::of(0, "clock --set period=1s --end 20000s --report-events 1");
    let samples = report.run["curves"][0]["samples"].as_array().unwrap();
    assert!((400..=1_000).contains(&samples.len()), "{}", samples.len());
    let times: Vec<_> = samples.iter().map(|sample| sample[0].as_f64().unwrap()).collect();
    assert!(
        samples.iter().zip(&times).all(|(sample, time)| *sample == json!([time, time.to_string()]))
    );
    assert!(times[0] < 500.0 && times[times.len() - 1] > 19_500.0);
    assert!(
        times.iter().any(|time| time % 2.0 == 1.0) && times.iter().any(|time| time % 2.0 == 0.0)
    );
}

#[test]
fn large_states_narrow_the_window_instead_of_swelling_the_page() {
    let report = Report::of(0, "noise --set letters=5000 --end 5000s");
    assert!(report.page.len() < 13_000_000, "{} bytes", report.page.len());
    assert!((1_000..4_999).contains(&report.events().len()));
}

#[test]
fn a_long_film_is_thinned_and_keeps_its_last_frame() {
    // 42 frames of 200 by 200 random pixels would take 6.7 MB.
    let report = Report::of(0, "noise --set side=200 --end 43s");
    let film = &report.run["films"][0];
    let times: Vec<_> = film["frames"].as_array().unwrap().iter().map(|it| &it[0]).collect();
    assert_eq!((&film["sent"], &film["stride"]), (&json!(42), &json!(2)));
    assert_eq!(
        json!([times[0], times[1], times[20], times[21]]),
        json!(["1s", "3s", "41s", "42s"])
    );
    assert!(report.page.len() < 4_500_000);
}

#[test]
fn a_models_text_cannot_end_the_script_and_its_names_can_be_found() {
    let page = Report::of(0, "rally").page;
    assert_eq!(page.matches("</script").count(), 2);
    assert!(!page.contains("<img") && !page.contains("<!--"));
    assert_says(&page, &["\"left\"", "\"motto\"", "<title>Rally</title>"]);
}

#[test]
fn diagrams_need_no_run() {
    let folder = Folder::new();
    folder.run("plant --diagram plant.svg");
    assert_says(&folder.read("plant.svg"), &[">stages ×2<", ">worker<", "stages[0].done -&gt; st"]);
    folder.run("rally --set hurry=1 --diagram rally.dot");
    let dot = folder.read("rally.dot");
    assert_says(
        &dot,
        &["m0_c0:out0:e -> m0_c1:in0:w", "m0_c1:out0:e -> m0_c0:in0:w", "right goes first"],
    );
}
