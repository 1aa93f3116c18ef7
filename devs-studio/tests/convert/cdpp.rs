//! Reading `.ma` files.

use serde_json::{Value, json};

use crate::{Folder, QUIRKS, convert, to_json};

fn each(list: &Value, show: impl Fn(&Value) -> String) -> String {
    list.as_array().unwrap().iter().map(show).collect::<Vec<_>>().join(", ")
}

fn names(list: &Value) -> String {
    each(list, |item| item["name"].as_str().unwrap().to_owned())
}

fn links(model: &Value) -> String {
    let end = |end: &Value| {
        format!("{}.{}", end["component"].as_str().unwrap_or("self"), end["port"].as_str().unwrap())
    };
    each(&model["couplings"], |link| format!("{} > {}", end(&link["from"]), end(&link["to"])))
}

#[test]
fn the_structure_survives_every_quirk() {
    let models = &to_json(QUIRKS)["models"];
    assert_eq!(names(models), "Top, gate, bays, Bay, Duration");
    let (top, gate, bays) = (&models[0], &models[1], &models[2]);
    assert_eq!(top["doc"], "Cars queue for two bays.");
    assert_eq!(names(&top["components"]), "Gate, Bays, spare");
    assert_eq!(
        [names(&top["inputs"]), names(&top["outputs"])],
        ["In, closeNow", "Out, unfed, washed"]
    );
    assert_eq!(
        links(top),
        "self.In > Gate.IN, self.closeNow > Gate.type, self.closeNow > Gate.self, \
         Gate.out > Bays.car, Bays.done > self.Out, Bays.done > self.washed, Gate.out > spare.IN"
    );
    assert_eq!([names(&gate["inputs"]), names(&gate["outputs"])], ["IN, type, self", "out"]);
    assert_eq!(names(&bays["components"]), "left, right, queue");
    assert_eq!(bays["couplings"].as_array().unwrap().len(), 7);
}

#[test]
fn parameters_get_types_and_each_instance_its_values() {
    let models = &to_json(QUIRKS)["models"];
    let cycle =
        json!([{"name": "cycle", "type_name": "Duration", "value": "Duration::from_mins(5)"}]);
    assert_eq!(models[3]["parameters"], cycle);
    assert_eq!(models[2]["components"][1]["value"], "Bay { cycle: Duration::from_secs(450) }");
    // `spare` has no section, so its class's parameters are optional.
    assert_eq!(
        models[1]["parameters"][1],
        json!({"name": "rate", "type_name": "Option<f64>", "value": "None"})
    );
    assert_eq!(
        models[0]["components"][0]["value"],
        "gate { opening: Some(Duration::from_millis(130005)), rate: Some(0.001), \
         policy: Some(String::from(\"first come\")) }"
    );
}

#[test]
fn a_whole_model_may_stand_on_one_line() {
    let models =
        &to_json("[top] components : a@A in : x link : x in@a [a] t : 0:0:1:0 n : 2")["models"];
    assert_eq!([links(&models[0]), names(&models[1]["parameters"])], ["self.x > a.in", "t, n"]);
}

#[test]
fn a_class_and_a_section_may_share_a_name() {
    let models = &to_json("[top] components : Queue [Queue] components : q@Queue")["models"];
    assert_eq!(names(models), "top, Queue, Queue#2");
}

#[test]
fn ports_that_clash_only_in_rust_are_renamed() {
    let text = "[top] components : a@A in : x link : x in_1@a [top] in : y link : y in1@a";
    assert!(Folder::with("m.ma", text).devs("check m.ma").succeeded);
    let ran = convert(text, "rust");
    ran.says(&["`in1` to `in1_2`"]);
    assert!(ran.out.contains("self.y -> a.in1_2;"));
}

#[test]
fn what_is_ignored_is_reported() {
    let text = "Title\n[top]\ncomponents : a@A\nlnk : x y\n[b]\nn : 1\n[grid]\ntype : cell\n";
    convert(text, "json").says(&[
        "the text from `Title` to the first section is ignored",
        "did you mean `link`?",
        "the section `b` belongs to no component",
        "the Cell-DEVS section `grid` belongs to no component",
        "no coupling touches the component `a`",
    ]);
}

#[test]
fn a_repeat_fails_the_check_and_is_left_out_of_a_conversion() {
    let text = "[top]\ncomponents : a@A\nin : x\nlink : x in@a\nlink : X IN@a\n";
    Folder::with("m.ma", text).devs("check m.ma").refuses(&[
        "written twice",
        "m.ma:5:8",
        "m.ma:4:8",
    ]);
    convert(text, "json").says(&["warning: this link is written twice"]);
    assert_eq!(links(&to_json(text)["models"][0]), "self.x > a.in");
}

#[test]
fn refusals_name_the_cause_and_quote_the_line() {
    for (line, cause) in [
        ("link : y@a x@A", "`a` is coupled to itself"),
        ("link : y@a x@sbu", "did you mean `sub`?"),
        ("link : y@a nope@sub", "`sub` has no input port `nope`"),
        ("link : y@a o@sub", "`sub.o` is an output of `sub`"),
        ("link : y@a I", "`self.i` is an input of this model"),
        ("link : i o", "straight to its output"),
        ("link : y@a", "`y@a` has no partner"),
        ("link : y@ o", "not two names joined by one `@`"),
        ("components : A@B", "`A` is declared twice"),
        ("components : lost", "`lost` has no section"),
        ("components : top", "`top` contains itself"),
        ("components : e [e]", "`e` has no `components`"),
        ("components : c [c] type : Cell dim : (2,2) rule : 1 9 { t }", "among its `neighbors`"),
        ("#include(rules.inc)", "no file `rules.inc`"),
        ("in : #Macro(ports)", "no included file defines the macro `ports`"),
        ("in : z z", "`z` is declared twice"),
    ] {
        let text = format!(
            "[top]\ncomponents : a@A sub\nin : i out : o\n{line}\n[sub] components : b@B in : i out : o"
        );
        Folder::with("m.ma", text).devs("check m.ma").refuses(&[
            cause,
            "m.ma:4:",
            &format!("4 | {line}"),
        ]);
    }
    Folder::with("m.ma", "").devs("check m.ma").refuses(&["no section `[top]`"]);
}

#[test]
fn a_model_may_not_contain_itself_through_others() {
    let text = "[top] components : a\n[a] components : b\n[b] components : a\n";
    Folder::with("m.ma", text)
        .devs("convert m.ma --to svg")
        .refuses(&["`a` contains itself: a > b > a", "m.ma:3:"]);
}

#[test]
fn no_value_is_cut_or_changed_in_silence() {
    let model = |lines: &str| {
        format!("[top]\ncomponents : q@Queue\nin : in\nlink : in in@q\n[q]\n{lines}\n")
    };
    for (lines, line, warning) in [
        (r"file : C:\data\in.txt", 6, "`C` is read as a new key, so the value of `file` ends here"),
        ("hosts : a http://b", 6, "`http` is read as a new key"),
        ("address : ::1", 6, "this `:` follows no key"),
        ("prep : 00:10:500", 6, "is read as h:m:s, which is 1100s"),
        ("a : 1\nrate = 2", 7, "this line is read as more of the value of `a`"),
        ("a : 1\nrate=2", 7, "this line is read as more of the value of `a`"),
        ("a : 1\nrate := 2", 7, "this line is read as more of the value of `a`"),
        ("a : 1\nrate 2", 7, "this line is read as more of the value of `a`"),
        ("a : 1\nA : 2", 7, "`A` is given twice"),
        ("load : 50% of it", 6, "`% of it` is read as a comment"),
        ("colour : #ff0000", 6, "`#ff0000` is read as a comment"),
        ("share : //server/data", 6, "`//server/data` is read as a comment"),
        ("[top] out : o#1", 6, "`#1` is read as a comment"),
    ] {
        convert(&model(lines), "json").says(&["warning: ", warning, &format!("model:{line}:")]);
    }
    let clean = "prep : 0:0:10:500 % ten and a half\nweights : 1 2\n 3 4\nn:1 m:2\nempty : % none\nlabel : 10:a";
    let ran = convert(&model(clean), "json");
    assert_eq!(ran.err, "");
    assert!(ran.out.contains("10:a"), "{}", ran.out);
}

#[test]
fn links_settle_the_direction_of_a_misdeclared_port() {
    let text = "[top] components : sub\nout : start done\nlink : start go@sub\nlink : end@sub done\n\
                [sub] components : a@A\nin : end\nout : go\nlink : go in@a\nlink : out@a end\n";
    convert(text, "json")
        .says(&["`start` is declared under `out`, but its links make it an input", "model:2:7"]);
    let models = &to_json(text)["models"];
    let ports = |model: &Value| [names(&model["inputs"]), names(&model["outputs"])];
    assert_eq!([ports(&models[0]), ports(&models[1])], [["start", "done"], ["go", "end"]]);
}
