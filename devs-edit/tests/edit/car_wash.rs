//! From the template of `devs new` to the tutorial's model, by edits alone.

use std::fs;

use devs_edit::Project;
use serde_json::json;

use crate::{edit, project, reading::end, repository};

const HANDLERS: [(&str, &str); 4] = [
    (
        "time_advance",
        "fn time_advance(&self) -> Duration {\n    if self.cars.is_empty() { Duration::INFINITY } else { self.left }\n}",
    ),
    ("output", "fn output(&self, out: &mut impl CarWashOutbox) {\n    out.clean(self.cars[0]);\n}"),
    (
        "internal",
        "fn internal(&mut self) {\n    self.cars.pop_front();\n    self.left = self.wash;\n}",
    ),
    (
        "on_car",
        "#[on(car)]
fn arrive(&mut self, car: u64, cx: &mut Context) {
    self.left = if self.cars.is_empty() { self.wash } else { self.left - cx.elapsed() };
    self.cars.push_back(car);
}",
    ),
];

pub fn build() -> Project {
    let template = fs::read_to_string(repository().join("devs-studio/template/model.rs")).unwrap();
    let main = "mod model;\n\nfn main() {\n    devs_run::Program::new::<model::Shop>().main()\n}\n";
    let mut project =
        project(&[("src/main.rs", main), ("src/model.rs", &template.replace("\r\n", "\n"))]);
    let [wash, street, study] =
        ["CarWash", "Street", "Study"].map(|it| format!("crate::model::{it}"));
    let couple = |model, from, to| json!({"edit": "add_coupling", "model": model, "from": end(from), "to": end(to)});
    for step in [
        json!({"edit": "new_atomic", "name": "CarWash", "style": "textbook", "doc": "Washes one car at a time, in order of arrival."}),
        json!({"edit": "add_output", "model": wash, "name": "clean", "payload": "u64"}),
        json!({"edit": "add_input", "model": wash, "name": "car", "payload": "u64"}),
        json!({"edit": "add_state", "model": wash, "name": "left", "type": "Duration", "doc": "What is left of the current wash."}),
        json!({"edit": "add_state", "model": wash, "name": "cars", "type": "VecDeque<u64>", "watched": true, "doc": "The first of these is being washed."}),
        json!({"edit": "add_parameter", "model": wash, "name": "wash", "type": "Duration", "value": "Duration::from_mins(3)", "doc": "How long one wash takes."}),
        json!({"edit": "new_coupled", "name": "Street", "doc": "Sends cars at random, and times them until they come back."}),
        json!({"edit": "add_component", "model": street, "name": "traffic", "of": "devs_core::blocks::Source"}),
        json!({"edit": "add_component", "model": street, "name": "stopwatch", "of": "devs_core::blocks::Transducer", "generics": "u64"}),
        json!({"edit": "add_output", "model": street, "name": "car", "payload": "u64"}),
        json!({"edit": "add_input", "model": street, "name": "back", "payload": "u64"}),
        json!({"edit": "add_parameter", "model": street, "name": "gap", "type": "Duration"}),
        json!({"edit": "set_argument", "model": street, "component": "traffic", "parameter": "interval", "value": "Distribution::exponential(gap)"}),
        json!({"edit": "add_statistic", "model": street, "name": "visit", "type": "f64", "value": "stopwatch.turnaround.mean()"}),
        couple(&street, "traffic.job", "self.car"),
        couple(&street, "traffic.job", "stopwatch.arrived"),
        couple(&street, "self.back", "stopwatch.done"),
        json!({"edit": "new_coupled", "name": "Study", "doc": "A car wash on a busy street."}),
        json!({"edit": "add_parameter", "model": study, "name": "gap", "type": "Duration", "value": "Duration::from_mins(5)", "doc": "The mean time between cars."}),
        json!({"edit": "add_parameter", "model": study, "name": "wash", "type": "Duration", "value": "Duration::from_mins(3)", "doc": "How long one wash takes."}),
        json!({"edit": "add_component", "model": study, "name": "station", "of": wash}),
        json!({"edit": "add_component", "model": study, "name": "street", "of": street, "before": "station"}),
        json!({"edit": "set_argument", "model": study, "component": "station", "parameter": "wash", "value": "wash"}),
        couple(&study, "street.car", "station.car"),
        couple(&study, "station.clean", "street.back"),
        json!({"edit": "add_statistic", "model": study, "name": "visit", "type": "f64", "value": "street.visit", "doc": "The mean time from arrival to departure, in seconds."}),
        json!({"edit": "set_top", "model": study}),
    ] {
        assert_eq!(edit(&mut project, step.clone()), [""; 0], "{step}");
    }
    for (name, text) in HANDLERS {
        let methods = project.picture().model(&wash).unwrap().methods();
        let old = methods.iter().find(|it| it.name == name).unwrap().source.clone();
        edit(
            &mut project,
            json!({"edit": "replace", "file": old.file, "start": old.start, "end": old.end, "text": text, "must_parse": true}),
        );
    }
    project
}

#[test]
fn the_edits_write_what_the_tutorial_does() {
    let tutorial =
        fs::read_to_string(repository().join("docs/tutorial.md")).unwrap().replace("\r\n", "\n");
    let project = build();
    let source = &project.sources()["src/model.rs"];
    for (first, last) in [
        ("/// Washes one car", "self.cars.push_back(car);\n    }\n}\n"),
        ("coupled! {\n    /// Sends cars", "self.back -> stopwatch.done;\n        }\n"),
        ("coupled! {\n    /// A car wash", "street.visit,\n        }\n    }\n}\n"),
        ("use devs_core::blocks", "use devs_core::prelude::*;\n"),
    ] {
        // A list of parameters is given a line for each.
        let rest = tutorial[tutorial.find(first).unwrap()..]
            .replace("{ gap: Duration }", "{\n            gap: Duration,\n        }");
        let expected = &rest[..rest.find(last).unwrap() + last.len()];
        assert!(source.contains(expected), "{expected}\nis not in\n{source}");
    }
    assert!(project.sources()["src/main.rs"].contains("Program::new::<model::Study>()"));
}
