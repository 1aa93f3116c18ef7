//! What each target writes and reports.

use serde_json::{Value, json};

use crate::{EVERYTHING, convert, to_json};

#[test]
fn the_sample_of_version_1_is_written_as_it_was_read() {
    let mut written = to_json(EVERYTHING);
    // What the sample leaves to a default.
    for model in written["models"].as_array_mut().unwrap() {
        model.as_object_mut().unwrap().retain(|_, value| value != "textbook");
        for component in
            model.get_mut("components").and_then(Value::as_array_mut).into_iter().flatten()
        {
            component.as_object_mut().unwrap().retain(|_, value| value != "one");
        }
    }
    assert_eq!(written, serde_json::from_str::<Value>(EVERYTHING).unwrap());
}

#[test]
fn pictures_and_documentation_show_the_components() {
    for (format, start) in [("svg", "<svg"), ("dot", "digraph"), ("html", "<html")] {
        let out = convert(EVERYTHING, format).out;
        assert!(out.contains(start) && out.contains("belts"), "{format}");
    }
}

#[test]
fn losses_and_new_names_are_told_and_stand_in_the_output() {
    for (format, own) in [
        ("rust", ["`Option` to `OptionModel`", "the type `Parcel` is not defined"]),
        ("cdpp", ["`weight` to `weight_2`", "no order of components can express"]),
        ("pydevs", ["`in` to `in_`", "the statistics `sorted` are left out"]),
    ] {
        let ran = convert(EVERYTHING, format);
        ran.says(&[
            "behaviour is not translated",
            "`pace * 2`",
            "|parcel| parcel.grams",
            "does not list its links",
        ]);
        ran.says(&own);
        assert!(ran.out.contains("- behaviour is not translated"));
    }
}

#[test]
fn cdpp_orders_components_by_the_select_rules() {
    let with_rules = |rules: Value| {
        let components = ["a", "b", "c"].map(|name| json!({"name": name, "model": "A"}));
        let top =
            json!({"name": "T", "kind": "classic", "components": components, "select": rules});
        let file = json!({"format": "devs-pivot", "version": 1, "top": "T", "models": [top, {"name": "A"}]});
        convert(&file.to_string(), "cdpp")
    };
    let [a, b, c] = ["a", "b", "c"].map(|name| json!({"component": name}));
    let exact = with_rules(json!([[c], [b, a]]));
    assert!(exact.out.contains("components : c@A b@A a@A\n"));
    exact.says(&["the order of the components stands for the select rules"]);
    // `a` beats `b` and `b` beats `c` by declaration, so no order lets `c` beat `a`.
    with_rules(json!([[c, a]])).says(&["no order of components can express the select rules"]);
}

#[test]
fn text_from_a_file_never_becomes_code() {
    const ATTACK: &str = "x\"\"\"); */ '''\n evil(); \\\n\r evil(); \u{2028} evil(); //";
    fn poison(value: &mut Value) {
        match value {
            Value::Array(items) => items.iter_mut().for_each(poison),
            Value::Object(fields) => {
                for (key, field) in fields {
                    let is_text =
                        !["format", "tick", "kind", "role", "resolution"].contains(&&**key);
                    match field {
                        Value::String(text) if is_text && text != "all" => text.push_str(ATTACK),
                        _ => poison(field),
                    }
                }
            }
            _ => {}
        }
    }
    let mut file = serde_json::from_str(EVERYTHING).unwrap();
    poison(&mut file);
    for (format, comment) in [("rust", "//"), ("cdpp", "%"), ("pydevs", "#")] {
        let out = convert(&file.to_string(), format).out;
        assert!(!out.contains(['\r', '\u{2028}']));
        let mut in_docstring = false;
        for line in out.lines().map(str::trim_start).filter(|line| !line.starts_with(comment)) {
            in_docstring ^= line == r#"""""#;
            let is_text = in_docstring || line.starts_with("[top] %") || line.starts_with('"');
            assert!(is_text || !line.contains("evil();"), "{format}: {line}");
            assert!(!in_docstring || line == r#"""""# || !line.contains(r#""""#), "{line}");
        }
    }
}
