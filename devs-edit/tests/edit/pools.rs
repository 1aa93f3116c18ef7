//! A pool has the ports of its members, in envelopes, and some of its own.

use devs_edit::Project;
use serde_json::json;

use crate::{edit, project, reading::end};

pub fn build() -> Project {
    let mut project = project(&[("src/lib.rs", "")]);
    let (person, town) = ("lib::Person", "lib::Town");
    let couple = |from, to, tail| json!({"edit": "add_coupling", "model": town, "from": end(from), "to": end(to), "tail": tail});
    for step in [
        json!({"edit": "new_coupled", "name": "Town"}),
        json!({"edit": "new_atomic", "name": "Person", "style": "handlers"}),
        json!({"edit": "add_input", "model": person, "name": "hear", "payload": "u8"}),
        json!({"edit": "add_output", "model": person, "name": "say", "payload": "u8"}),
        json!({"edit": "add_output", "model": person, "name": "quit", "payload": "()"}),
        json!({"edit": "add_parameter", "model": person, "name": "age", "type": "u8", "value": "1"}),
        json!({"edit": "add_component", "model": town, "name": "people", "of": "devs_core::pool::Pool", "generics": "Person"}),
        json!({"edit": "add_input", "model": town, "name": "birth", "payload": "New<PersonParameters>"}),
        json!({"edit": "add_input", "model": town, "name": "meet", "payload": "Link"}),
        json!({"edit": "add_input", "model": town, "name": "part", "payload": "Link"}),
        json!({"edit": "add_output", "model": town, "name": "news", "payload": "Id"}),
        couple("self.birth", "people.create", ""),
        couple("self.meet", "people.link", ""),
        couple("self.part", "people.unlink", ""),
        couple("people.created", "self.news", ""),
        couple("people.removed", "self.news", ""),
        couple("people.quit", "people.remove", ""),
        couple("people.say", "people.hear", "via Sent::along_links"),
        json!({"edit": "add_statistic", "model": town, "name": "born", "type": "Count", "value": "people.created"}),
        json!({"edit": "add_statistic", "model": person, "name": "old", "type": "u8", "value": "self.age"}),
        json!({"edit": "add_statistic", "model": town, "name": "years", "type": "f64", "value": "people.members.total(\"old\")"}),
        json!({"edit": "rename", "model": person, "part": {"kind": "statistic", "key": "old"}, "to": "lived"}),
        json!({"edit": "rename", "model": person, "part": {"kind": "output", "key": "say"}, "to": "tell"}),
    ] {
        assert_eq!(edit(&mut project, step.clone()), [""; 0], "{step}");
    }
    project
}

#[test]
fn a_pool_is_drawn_and_coupled_by_its_members_ports() {
    let project = build();
    let town = project.picture().model("lib::Town").unwrap();
    let people = &town.components()[0];
    assert_eq!(people.member.as_deref(), Some("lib::Person"));
    let inputs: Vec<_> = people.inputs.iter().map(|it| it.payload.as_deref().unwrap()).collect();
    assert_eq!(inputs, ["New<PersonParameters>", "Id", "Link", "Link", "To<u8>"]);
    assert_eq!(town.couplings()[6].source.text, "people.tell -> people.hear via Sent::along_links");

    assert_eq!(town.statistics[1].value.as_deref(), Some("people.members.total(\"lived\")"));

    let targets = project.targets("lib::Town", &end("people.removed")).unwrap();
    let legal: Vec<_> =
        targets.iter().filter(|it| it.refusal.is_none()).map(|it| it.end.to_string()).collect();
    assert_eq!(legal, ["people.remove"]);
}
