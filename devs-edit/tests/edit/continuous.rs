//! Models whose variables flow.

use devs_edit::{Project, picture::Style};
use serde_json::json;

use crate::{edit, project};

const MANIFEST: &str = "[dependencies]\ndevs-core = { path = \"/devs-core/devs-core\" }\n";

pub fn build() -> Project {
    let mut project = project(&[("src/lib.rs", ""), ("Cargo.toml", MANIFEST)]);
    let tank = "lib::Tank";
    for step in [
        json!({"edit": "new_atomic", "name": "Tank", "style": "continuous"}),
        json!({"edit": "new_atomic", "name": "Other", "style": "continuous"}),
        json!({"edit": "add_input", "model": tank, "name": "valve", "payload": "bool"}),
        json!({"edit": "add_output", "model": tank, "name": "full", "payload": "()"}),
        json!({"edit": "add_state", "model": tank, "name": "heat", "type": "f64", "value": "20.0"}),
        json!({"edit": "add_state", "model": tank, "name": "spare", "type": "f64"}),
        json!({"edit": "add_handler", "model": tank, "role": "derivative", "port": "heat"}),
        json!({"edit": "add_handler", "model": tank, "role": "derivative", "port": "spare"}),
        json!({"edit": "add_handler", "model": tank, "role": "time_average"}),
        json!({"edit": "rename", "model": tank, "part": {"kind": "state", "key": "level"}, "to": "depth"}),
        json!({"edit": "remove", "model": tank, "part": {"kind": "state", "key": "spare"}}),
    ] {
        assert_eq!(edit(&mut project, step.clone()), [""; 0], "{step}");
    }
    project
}

#[test]
fn a_continuous_model_brings_its_crate_and_follows_its_variables() {
    let project = build();
    let added = "devs-ode = { path = \"/devs-core/devs-ode\" }\n";
    assert_eq!(project.sources()["Cargo.toml"], [MANIFEST, added].concat());
    let tank = project.picture().model("lib::Tank").unwrap();
    assert_eq!(tank.atomic.as_ref().unwrap().style, Style::Continuous);
    let marks: Vec<_> =
        tank.methods().iter().map(|it| it.source.text.lines().next().unwrap()).collect();
    assert_eq!(
        marks,
        [
            "#[derivative(depth)]",
            "#[on(valve)]",
            "#[when(self.depth >= 1.0)]",
            "#[derivative(heat)]",
            "#[time_average]"
        ]
    );
    assert_eq!(tank.statistics[0].name, "mean");
}

#[test]
fn removing_the_last_derivative_is_warned_of() {
    let mut project = build();
    let [first, last] = ["depth", "heat"].map(|key| {
        let part = json!({"kind": "state", "key": key});
        edit(&mut project, json!({"edit": "remove", "model": "lib::Tank", "part": part})).concat()
    });
    assert!(!first.contains("last derivative") && last.contains("last derivative"));
}
