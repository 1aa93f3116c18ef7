//! Each edit against the text that a careful person would have written.

use devs_edit::Project;
use serde_json::{Value, json};

use crate::{changed, edit, project, reading::end, try_edit};

const MAIN: &str = "\
use devs_core::blocks::{Queue, Sink, Source};
use devs_core::prelude::*;

mod desk;
use desk::Desk;

coupled! {
    pub struct Shop {
        parameters { speed: f64 = 1.0 }
        components {
            door: Source,
            // The slow part.
            line: Queue { servers: 2 }, // for now
            desk: Desk { speed },
            exit: Sink,
        }
        couplings {
            door.job -> line.job; // everyone
            line.done -> desk.job;
            desk.done -> exit.job via |_| todo!();
        }
        select { [desk, line, door]; [line, door]; }
        statistics {
            served: u64 = line.served + desk.seen,
            twice: u64 = 2 * served,
            wait: f64 = line.wait.mean(),
        }
    }
}
";

const DESK: &str = "\
use devs_core::prelude::*;

#[derive(Model)]
#[input(job: u64)]
#[output(done: u64)]
pub struct Desk {
    #[parameter(default = 1.0)]
    speed: f64,
    #[initial(speed * 2.0)]
    left: f64,
}

#[atomic(handlers)]
impl Desk {
    #[on(job)]
    fn take(&mut self, job: u64, reply: &mut impl DeskOutbox) -> Duration {
        reply.done(job);
        Duration::from_secs_f64(self.speed)
    }

    #[statistic]
    fn seen(&self) -> u64 {
        0
    }
}
";

const SHOP_ID: &str = "crate::Shop";
const DESK_ID: &str = "crate::desk::Desk";

fn shop() -> Project {
    project(&[("src/main.rs", MAIN), ("src/desk.rs", DESK)])
}

fn part(kind: &str, key: &str) -> Value {
    json!({"kind": kind, "key": key})
}

/// Asserts that an edit makes exactly these replacements, and returns its warnings.
#[track_caller]
fn assert_edit(step: Value, replacements: &[(&str, &str)]) -> Vec<String> {
    let (mut project, mut expected) = (shop(), [MAIN, DESK].concat());
    let warnings = edit(&mut project, step);
    for (old, new) in replacements {
        assert!(expected.contains(old), "{old}");
        expected = expected.replace(old, new);
    }
    let found = [&*project.sources()["src/main.rs"], &project.sources()["src/desk.rs"]].concat();
    assert!(found == expected, "found:\n{found}");
    warnings
}

#[test]
fn a_renamed_component_is_renamed_everywhere_with_a_warning() {
    let warnings = assert_edit(
        json!({"edit": "rename", "model": SHOP_ID, "part": part("component", "line"), "to": "queue"}),
        &[("line", "queue")],
    );
    assert!(warnings[0].contains("random numbers"));
}

#[test]
fn renames_reach_the_models_above() {
    let rename = |model, kind, key, to| json!({"edit": "rename", "model": model, "part": part(kind, key), "to": to});
    assert_edit(
        rename(DESK_ID, "parameter", "speed", "pace"),
        &[
            ("{ speed }", "{ pace: speed }"),
            ("    speed: f64,", "    pace: f64,"),
            ("(speed *", "(pace *"),
            ("self.speed", "self.pace"),
        ],
    );
    assert_edit(
        rename(SHOP_ID, "parameter", "speed", "pace"),
        &[("{ speed: f64", "{ pace: f64"), ("{ speed }", "{ speed: pace }")],
    );
    assert_edit(
        rename(DESK_ID, "input", "job", "task"),
        &[("desk.job", "desk.task"), ("input(job", "input(task"), ("on(job", "on(task")],
    );
    assert_edit(
        rename(DESK_ID, "output", "done", "left"),
        &[("desk.done", "desk.left"), ("(done", "(left"), ("reply.done", "reply.left")],
    );
    assert_edit(rename(DESK_ID, "statistic", "seen", "met"), &[("seen", "met")]);
    assert_edit(
        json!({"edit": "rename_model", "model": DESK_ID, "to": "Till"}),
        &[("Desk", "Till")],
    );
}

#[test]
fn a_removed_component_takes_what_names_it_but_no_comment() {
    let warnings = assert_edit(
        json!({"edit": "remove", "model": SHOP_ID, "part": part("component", "line")}),
        &[
            ("line: Queue { servers: 2 }, ", ""),
            ("door.job -> line.job; ", ""),
            ("            line.done -> desk.job;\n", ""),
            ("[desk, line, door]; [line, door];", "[desk, door];"),
            (&MAIN[MAIN.find("        statistics").unwrap()..MAIN.rfind("    }\n}").unwrap()], ""),
        ],
    );
    assert_eq!(warnings[1], "`twice: u64 = 2 * served` was removed too.");
}

#[test]
fn a_removed_input_takes_its_handler_and_its_couplings() {
    assert_edit(
        json!({"edit": "remove", "model": DESK_ID, "part": part("input", "job")}),
        &[
            ("            line.done -> desk.job;\n", ""),
            ("#[input(job: u64)]\n", ""),
            (&DESK[DESK.find("    #[on").unwrap()..DESK.find("    #[statistic").unwrap()], ""),
        ],
    );
}

#[test]
fn a_moved_component_keeps_its_comments() {
    let lines =
        "            // The slow part.\n            line: Queue { servers: 2 }, // for now\n";
    assert_edit(
        json!({"edit": "move_component", "model": SHOP_ID, "component": "line"}),
        &[(lines, ""), ("exit: Sink,\n", &format!("exit: Sink,\n{lines}"))],
    );
}

#[test]
fn arguments_are_set_and_unset() {
    let set = |component, parameter, value| json!({"edit": "set_argument", "model": SHOP_ID, "component": component, "parameter": parameter, "value": value});
    assert_edit(set("line", "servers", "3"), &[("servers: 2", "servers: 3")]);
    assert_edit(set("line", "capacity", "9"), &[("servers: 2", "servers: 2, capacity: 9")]);
    assert_edit(set("line", "servers", " "), &[(" { servers: 2 }", "")]);
    assert_edit(set("desk", "speed", "speed / 2.0"), &[("{ speed }", "{ speed: speed / 2.0 }")]);
}

#[test]
fn a_block_is_imported_unless_its_name_is_taken() {
    let add = |of| json!({"edit": "add_component", "model": SHOP_ID, "name": "new", "of": of, "before": "line"});
    let mut project = shop();
    for (of, name) in [("devs_core::blocks::Router", "a"), ("devs_core::queueing::Router", "b")] {
        edit(
            &mut project,
            json!({"edit": "add_component", "model": SHOP_ID, "name": name, "of": of}),
        );
    }
    assert!(
        project.sources()["src/main.rs"]
            .contains("a: Router,\n            b: devs_core::queueing::Router,\n")
    );
    assert_edit(
        add("devs_core::blocks::Router"),
        &[
            ("Queue, Sink", "Queue, Router, Sink"),
            ("door: Source,\n", "door: Source,\n            new: Router,\n"),
        ],
    );
    assert_edit(
        add("devs_core::queueing::Exit"),
        &[
            ("*;\n\nmod", "*;\nuse devs_core::queueing::Exit;\n\nmod"),
            ("door: Source,\n", "door: Source,\n            new: Exit,\n"),
        ],
    );
}

#[test]
fn a_swap_keeps_what_the_new_model_has_too() {
    let warnings = assert_edit(
        json!({"edit": "swap_component", "model": SHOP_ID, "component": "desk", "of": "devs_core::blocks::Queue", "generics": "u8"}),
        &[
            ("Desk { speed }", "Queue<u8>"),
            (
                "            served: u64 = line.served + desk.seen,\n            twice: u64 = 2 * served,\n",
                "",
            ),
        ],
    );
    assert!(
        warnings.last().unwrap().starts_with("`line.done` sends `Job`, but `desk.job` takes `u8`")
    );
}

#[test]
fn a_group_gets_the_ports_parameters_and_statistics_that_cross_its_border() {
    let mut project = shop();
    edit(
        &mut project,
        json!({"edit": "extract", "model": SHOP_ID, "components": ["line", "desk"], "name": "Back", "component": "back"}),
    );
    let expected = "\
use devs_core::blocks::{Job, Queue, Sink, Source};
use devs_core::prelude::*;

mod desk;
use desk::Desk;

coupled! {
    pub struct Back {
        parameters {
            speed: f64,
        }
        inputs { job: Job }
        outputs { done: u64 }
        components {
            // The slow part.
            line: Queue { servers: 2 }, // for now
            desk: Desk { speed },
        }
        couplings {
            self.job -> line.job;
            line.done -> desk.job;
            desk.done -> self.done;
        }
        select {
            [desk, line];
        }
        statistics {
            served: u64 = line.served + desk.seen,
            wait: f64 = line.wait.mean(),
        }
    }
}

coupled! {
    pub struct Shop {
        parameters { speed: f64 = 1.0 }
        components {
            door: Source,
            back: Back { speed },
            exit: Sink,
        }
        couplings {
            door.job -> back.job; // everyone
            back.done -> exit.job via |_| todo!();
        }
        select { [back, door]; }
        statistics {
            served: u64 = back.served,
            twice: u64 = 2 * served,
            wait: f64 = back.wait,
        }
    }
}
";
    let found = &project.sources()["src/main.rs"];
    assert!(found == expected, "{found}");
}

#[test]
fn a_model_derives_default_only_while_it_is_constructed_by_it() {
    let mut project = project(&[("src/main.rs", "fn main() {}")]);
    let derives = |project: &Project| {
        project.picture().models[0].source.text.lines().next().unwrap().to_owned()
    };
    edit(&mut project, json!({"edit": "new_atomic", "name": "Bell", "style": "handlers"}));
    assert!(
        project.sources()["src/main.rs"]
            .starts_with("use devs_core::prelude::*;\n\nfn main() {}\n\n#[derive(Model, Default)]")
    );
    edit(
        &mut project,
        json!({"edit": "add_parameter", "model": "crate::Bell", "name": "n", "type": "u8", "value": "1"}),
    );
    assert_eq!(derives(&project), "#[derive(Model)]");
    edit(
        &mut project,
        json!({"edit": "remove", "model": "crate::Bell", "part": part("parameter", "n")}),
    );
    assert_eq!(derives(&project), "#[derive(Model, Default)]");
}

#[test]
fn a_deleted_model_takes_its_impl_and_its_import() {
    let mut project = shop();
    edit(
        &mut project,
        json!({"edit": "remove", "model": SHOP_ID, "part": part("component", "desk")}),
    );
    assert_eq!(edit(&mut project, json!({"edit": "delete_model", "model": DESK_ID})), [""; 0]);
    assert_eq!(project.sources()["src/desk.rs"], "use devs_core::prelude::*;\n");
    assert!(project.sources()["src/main.rs"].contains("mod desk;\n\ncoupled!"));
}

#[test]
fn typed_text_patches_only_what_differs() {
    let saved = format!("\u{feff}{}", DESK.replace('\n', "\r\n"));
    let project = project(&[("src/main.rs", &saved)]);
    let old = &project.picture().models[0].methods()[0].source;
    let replace = |text: &str| {
        try_edit(
            &project,
            json!({"edit": "replace", "file": old.file, "start": old.start, "end": old.end, "text": text, "must_parse": true}),
        )
    };
    assert_eq!(replace(&old.text).unwrap().patches, []);

    let change = replace(
        &old.text.replace("(job);", "(job);\n\n    let ä = Rc::new(1);").replace("speed", "left"),
    )
    .unwrap();
    let expected = saved
        .replace("(job);", "(job);\r\n\r\n        let ä = Rc::new(1);")
        .replace("self.speed", "self.left")
        .replace('\u{feff}', "\u{feff}use std::rc::Rc;\r\n");
    assert_eq!(changed(&project, &change).sources()["src/main.rs"], expected);
    assert!(change.patches.iter().all(|patch| !patch.old.contains("fn")));

    assert_eq!(
        replace(&old.text.replace("done(job)", "done(job +* )")).unwrap_err().position,
        Some((3, 23))
    );
    assert_eq!(
        replace(&old.text.replace("done(job)", "done(job")).unwrap_err().position,
        Some((3, 5))
    );
}

#[test]
fn mistakes_are_refused_in_plain_words() {
    let add =
        |name| json!({"edit": "add_component", "model": SHOP_ID, "name": name, "of": DESK_ID});
    let couple = |from, to| json!({"edit": "add_coupling", "model": SHOP_ID, "from": end(from), "to": end(to)});
    let state = |ty, value| json!({"edit": "add_state", "model": DESK_ID, "name": "x", "type": ty, "value": value});
    for (step, words) in [
        (add("loop"), "`loop` is a keyword of Rust"),
        (add("my desk"), "`my desk` cannot be a name"),
        (add("2nd"), "`2nd` cannot be a name"),
        (add("speed"), "`speed` is already the name of a parameter of `Shop`"),
        (
            json!({"edit": "add_component", "model": SHOP_ID, "name": "x", "of": SHOP_ID}),
            "`Shop` would then contain itself",
        ),
        (
            json!({"edit": "new_coupled", "name": "Queue"}),
            "the name `Queue` is taken by `devs_core::blocks::Queue`",
        ),
        (json!({"edit": "new_coupled", "name": "car_wash"}), "as in `CarWash`"),
        (
            json!({"edit": "delete_model", "model": DESK_ID}),
            "`Desk` is the component `desk` of `Shop`",
        ),
        (
            json!({"edit": "rename_model", "model": "devs_core::blocks::Sink", "to": "X"}),
            "belongs to the toolkit",
        ),
        (json!({"edit": "add_select", "model": SHOP_ID, "members": ["line", "door"]}), "never"),
        (
            json!({"edit": "set_argument", "model": SHOP_ID, "component": "line", "parameter": "server", "value": "1"}),
            "did you mean `servers`?",
        ),
        (couple("door.job", "line.job"), "is written twice"),
        (couple("line.done", "line.job"), "is coupled to itself"),
        (couple("door.job", "line.done"), "a coupling cannot end there"),
        (state("Vec<", ""), "`Vec<` is not a type"),
        (state("u8", "1, y: 2"), "is not a value"),
        (state("u8", "1 // one"), "ends in a comment"),
    ] {
        let refusal = try_edit(&shop(), step).unwrap_err();
        assert!(refusal.message.contains(words), "{refusal}");
    }
}

#[test]
fn a_file_that_is_no_module_is_edited_as_plain_text() {
    let mut project = project(&[("Cargo.toml", "  [package]\r\n  name = 'a'\r\n")]);
    let text = "  [package]\n  name = 'b'\nedition = '2024'\n";
    edit(
        &mut project,
        json!({"edit": "replace", "file": "Cargo.toml", "start": 0, "end": 27, "text": text, "must_parse": true}),
    );
    assert_eq!(project.sources()["Cargo.toml"], text.replace('\n', "\r\n"));
}

#[test]
fn a_change_does_not_apply_to_text_that_has_moved() {
    let change =
        try_edit(&shop(), json!({"edit": "rename_model", "model": SHOP_ID, "to": "Store"}))
            .unwrap();
    let moved = project(&[("src/main.rs", &format!("\n{MAIN}"))]);
    assert!(change.apply(moved.sources()).is_err());
}

#[test]
fn a_long_chain_is_read_and_edited() {
    let length = std::env::var("COMPONENTS").map_or(200, |length| length.parse().unwrap());
    let components: String =
        (0..length).map(|n| format!("q{n}: Queue {{ servers: 2 }},\n")).collect();
    let couplings: String =
        (1..length).map(|n| format!("q{}.done -> q{n}.job;\n", n - 1)).collect();
    let main = format!(
        "use devs_core::blocks::*;\ncoupled! {{ struct Chain {{\ncomponents {{\n{components}}}\ncouplings {{\n{couplings}}}\n}} }}"
    );
    let mut project = project(&[("src/main.rs", &main)]);
    // All but itself and the next, to which it is coupled already.
    let targets = project.targets("crate::Chain", &end("q7.done")).unwrap();
    assert_eq!(targets.iter().filter(|it| it.refusal.is_none()).count(), length - 2);
    edit(
        &mut project,
        json!({"edit": "remove", "model": "crate::Chain", "part": part("component", "q7")}),
    );
    assert_eq!(project.picture().models[0].couplings().len(), length - 3);
}

#[test]
fn a_renamed_parameter_keeps_the_value_that_main_gives_it() {
    let main = "fn main() { Program::new::<Shop>().name(\"speed\").set(\"speed\", \"2\").main(); }";
    let mut project = project(&[("src/main.rs", &[MAIN, main].concat()), ("src/desk.rs", DESK)]);
    for (model, to) in [(DESK_ID, "rate"), (SHOP_ID, "pace")] {
        let part = part("parameter", "speed");
        edit(&mut project, json!({"edit": "rename", "model": model, "part": part, "to": to}));
    }
    assert!(project.sources()["src/main.rs"].ends_with(&main.replace("set(\"speed", "set(\"pace")));
}

#[test]
fn a_string_of_several_lines_keeps_its_value() {
    let table = "\"1,2\n3,4\n\t5,6\n                7,8\"";
    let main = MAIN.replace("servers: 2", &format!("servers: count({table})"));
    let start = project(&[("src/main.rs", &main), ("src/desk.rs", DESK)]);
    let line = &start.picture().model(SHOP_ID).unwrap().components()[1].source;
    assert!(line.text.contains(table), "{}", line.text);

    let typed = line.text.replace("3,4", "3,9");
    let other = table.replace("3,4", "3,9");
    for (step, table) in [
        (json!({"edit": "move_component", "model": SHOP_ID, "component": "line"}), table),
        (
            json!({"edit": "extract", "model": SHOP_ID, "components": ["line"], "name": "Hall", "component": "hall"}),
            table,
        ),
        (
            json!({"edit": "replace", "file": line.file, "start": line.start, "end": line.end, "text": typed}),
            &other,
        ),
    ] {
        let after = changed(&start, &try_edit(&start, step).unwrap());
        let text = &after.sources()["src/main.rs"];
        assert!(text.contains(table), "{text}");
    }
}

#[test]
fn a_typed_separator_or_comment_spoils_nothing_after_it() {
    let project = shop();
    let coupled = project.picture().model(SHOP_ID).unwrap().coupled.as_ref().unwrap();
    let (coupling, rule) = (&coupled.couplings[1].source, &coupled.select[0].source);
    for (source, typed, written) in [
        (coupling, "line.done -> desk.job if true;", "line.done -> desk.job if true;"),
        (coupling, "line.done -> desk.job // why", "line.done -> desk.job; // why"),
        (rule, "[desk, door]; // why", "[desk, door]; // why\n        "),
    ] {
        assert_edit(
            json!({"edit": "replace", "file": source.file, "start": source.start, "end": source.end, "text": typed, "must_parse": true}),
            &[(&format!("{};", source.text), written)],
        );
    }
}

#[test]
fn a_rename_follows_arguments_of_the_models_type() {
    let code = "
        impl Desk {
            fn beats(&self, other: &Self, car: &Car) -> bool { other.FIELD > car.speed }
        }
        fn hurry(desk: &mut Desk, cars: &[Car]) {
            desk.FIELD *= 2.0;
            for desk in cars { print(desk.speed) }
        }";
    let desk = DESK.to_owned() + &code.replace("FIELD", "speed");
    let mut project = project(&[("src/main.rs", MAIN), ("src/desk.rs", &desk)]);
    let speed = part("parameter", "speed");
    edit(&mut project, json!({"edit": "rename", "model": DESK_ID, "part": speed, "to": "pace"}));
    let renamed = &project.sources()["src/desk.rs"];
    assert!(renamed.ends_with(&code.replace("FIELD", "pace")), "{renamed}");
}
