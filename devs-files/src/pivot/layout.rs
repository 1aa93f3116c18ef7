//! JSON laid out for people: a port or a coupling takes one line, which an error can then quote.

use serde_json::Value;

const WIDTH: usize = 140;

pub(super) fn pretty(mut value: Value) -> String {
    prune(&mut value);
    let mut text = String::new();
    write(&value, 0, &mut text);
    text + "\n"
}

/// Removes the fields that a reader fills in by itself.
fn prune(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(prune),
        Value::Object(fields) => fields.retain(|key, field| {
            prune(field);
            match field {
                Value::Null | Value::Bool(false) => false,
                Value::String(text) => !text.is_empty() || key == "computed",
                // No links at all is not the same as links that are not listed.
                Value::Array(items) => !items.is_empty() || key == "links",
                _ => true,
            }
        }),
        _ => {}
    }
}

/// The opening bracket, the items with their labels, and the closing bracket.
fn parts(value: &Value) -> Option<(char, impl Iterator<Item = (String, &Value)>, char)> {
    let (open, close) = match value {
        Value::Array(_) => ('[', ']'),
        Value::Object(_) => ('{', '}'),
        _ => return None,
    };
    let items = value.as_array().into_iter().flatten().map(|item| (String::new(), item));
    let fields = value.as_object().into_iter().flatten();
    Some((open, items.chain(fields.map(|(key, field)| (format!("\"{key}\": "), field))), close))
}

fn write(value: &Value, indent: usize, text: &mut String) {
    let start = text.len();
    let is_table = value.get(0).is_some_and(Value::is_object) && indent <= 6;
    if indent > 0 && !is_table && write_flat(value, start + WIDTH - indent, text) {
        return;
    }
    text.truncate(start);
    let Some((open, items, close)) = parts(value) else {
        return text.push_str(&value.to_string());
    };
    text.push(open);
    for (number, (label, item)) in items.enumerate() {
        text.push_str(if number == 0 { "\n" } else { ",\n" });
        text.push_str(&" ".repeat(indent + 2));
        text.push_str(&label);
        write(item, indent + 2, text);
    }
    text.push('\n');
    text.push_str(&" ".repeat(indent));
    text.push(close);
}

/// Writes on one line, and gives up as soon as the text is longer than `limit`.
fn write_flat(value: &Value, limit: usize, text: &mut String) -> bool {
    let Some((open, items, close)) = parts(value) else {
        text.push_str(&value.to_string());
        return text.len() <= limit;
    };
    text.push(open);
    for (number, (label, item)) in items.enumerate() {
        text.push_str(if number == 0 { "" } else { ", " });
        text.push_str(&label);
        if !write_flat(item, limit, text) {
            return false;
        }
    }
    text.push(close);
    true
}
