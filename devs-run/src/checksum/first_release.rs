//! Writes a description as the JSON that the first release hashed. This text must never change.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::text::Text;

const ROLES: &str =
    "initialization time_advance output planned unplanned confluent update warm_up finalization";
const PERMITS: &str = "unconnected zero_delay_loop repeated_delivery";

/// The keys of the objects that stand under `key`, in order.
fn keys_under(key: &str) -> Option<&'static str> {
    Some(match key {
        "" => "top tick models",
        "models" => {
            "name doc kind instantaneous resolution inputs outputs parameters constants state \
             statistics handlers components couplings select permits"
        }
        "inputs" | "outputs" => "name doc type_name len",
        "parameters" | "constants" | "state" | "statistics" => {
            "name doc type_name value reads watched"
        }
        "handlers" => "name role port doc source",
        "components" => "name doc model size stretches value reads permits",
        "couplings" => "from to clauses via links permits",
        "from" | "to" => "component index port lane",
        "select" => "component index",
        _ => return None,
    })
}

#[derive(Default)]
pub(super) struct Rendering {
    pub(super) text: Text,
    /// What the first release did not describe, by its key.
    pub(super) additions: BTreeMap<String, Text>,
}

impl Rendering {
    pub(super) fn description(&mut self, description: &Value) {
        self.value("", description, &Value::Null);
    }

    pub(super) fn add(&mut self, key: &str, value: &Value) {
        self.additions.entry(key.to_owned()).or_default().push(&value.to_string());
    }

    /// Writes what stands under `key`, within `model`.
    fn value(&mut self, key: &str, value: &Value, model: &Value) {
        match (value, keys_under(key)) {
            (Value::Array(items), _) => self.list(key, items, model),
            (Value::Object(_), Some(keys)) => self.object(key, keys, value, model),
            _ => self.text.push(&value.to_string()),
        }
    }

    fn list(&mut self, key: &str, items: &[Value], model: &Value) {
        let is_among = |names: &str, name: &Value| names.split(' ').any(|known| name == known);
        let mut separator = "";
        self.text.push("[");
        for item in items {
            match key {
                // A permit changes no result, and a new warning may make a modeller add one.
                "permits" if !is_among(PERMITS, item) => {}
                "handlers" if !is_among(ROLES, &item["role"]) => self.add(key, item),
                _ => {
                    self.text.push(std::mem::replace(&mut separator, ","));
                    self.value(key, item, if key == "models" { item } else { model });
                }
            }
        }
        self.text.push("]");
    }

    fn object(&mut self, parent: &str, keys: &str, object: &Value, model: &Value) {
        for (number, key) in keys.split(' ').enumerate() {
            self.text.push(&format!("{}\"{key}\":", if number == 0 { '{' } else { ',' }));
            // These two are inferred from source text, which the hash covers.
            match key {
                "instantaneous" => {
                    let either = [false, true].map(|flag| flag.to_string());
                    self.text.push_choice(object[key].to_string(), either);
                }
                "reads" => self.reads(object, &visible_names(parent, model)),
                _ => self.value(key, &object[key], model),
            }
        }
        self.text.push("}");
        for (key, value) in object.as_object().into_iter().flatten() {
            if !keys.split(' ').any(|known| known == key) {
                self.add(key, value);
            }
        }
    }

    /// A name is in doubt where today's list differs from a plain search of the source text.
    fn reads(&mut self, object: &Value, visible: &[&str]) {
        const MOST_DOUBTS: usize = 8;
        let code = object["value"].as_str().unwrap_or_default();
        let is_read = |name: &str| items(&object["reads"]).any(|read| read == name);
        let doubts = visible.iter().filter(|name| is_read(name) != mentions(code, name));
        let doubts: Vec<_> = doubts.take(MOST_DOUBTS).collect();
        let list = |flipped: usize| {
            let is_flipped =
                |name| (0..doubts.len()).any(|at| flipped >> at & 1 == 1 && doubts[at] == name);
            let names = visible.iter().filter(|name| is_read(name) != is_flipped(*name));
            json!(names.collect::<Vec<_>>()).to_string()
        };
        if doubts.is_empty() {
            self.text.push(&list(0));
        } else {
            self.text.push_choice(list(0), (1..1 << doubts.len()).map(list));
        }
    }
}

/// The names that the first release looked for in the source text of an entry of `list`.
fn visible_names<'a>(list: &str, model: &'a Value) -> Vec<&'a str> {
    let is_atomic = matches!(model["kind"].as_str(), Some("textbook" | "handlers" | "update"));
    let lists: &[_] = match list {
        _ if is_atomic => &["parameters"],
        "parameters" => &[],
        "statistics" => &["parameters", "constants", "components"],
        _ => &["parameters", "constants"],
    };
    let entries = lists.iter().flat_map(|list| items(&model[list]));
    entries.filter_map(|entry| entry["name"].as_str()).collect()
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

/// Whether `name` is a word of `code` outside its strings, and not a field or the end of a path.
fn mentions(code: &str, name: &str) -> bool {
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let code = code.replace(r"\\", "").replace("\\\"", "").replace("..", " ").replace("::", ".");
    code.split('"').step_by(2).any(|code| {
        code.match_indices(name).any(|(at, _)| {
            let (before, after) = (&code[..at], &code[at + name.len()..]);
            !before.ends_with(is_word)
                && !before.trim_end().ends_with('.')
                && !after.starts_with(is_word)
        })
    })
}
