//! Reads inputs from JSON Lines, or from a JSON array of the same objects.

use std::path::Path;

use devs_files::{Content, Node, error::Result};

use super::{Row, row_error};

/// Whether text with no telling name is JSON. A title such as `[draft]` may begin a CSV file.
pub(super) fn begins(text: &str) -> bool {
    let text = text.trim_start();
    let within = text.strip_prefix('[').map(str::trim_start);
    text.starts_with('{') || within.is_some_and(|items| items.starts_with(['{', ']']))
}

pub(super) fn read(path: &Path, text: &str) -> Result<Vec<Row>> {
    if text.trim_start().starts_with('[')
        && let Content::List(objects) = Node::from_json(path, text, 1)?.content
    {
        return objects
            .into_iter()
            .zip(1..)
            .map(|(object, item)| row(path, object, Some(item)))
            .collect();
    }
    let lines = text.lines().zip(1..).filter(|(text, _)| !text.trim().is_empty());
    lines.map(|(text, line)| row(path, Node::from_json(path, text, line)?, None)).collect()
}

fn row(path: &Path, object: Node, item: Option<usize>) -> Result<Row> {
    let line = object.line;
    let refuse = |why: String| Err(row_error(path, line, item, why));
    let Content::Table(mut fields) = object.content else {
        let example = r#"{"time": "2.5s", "port": "job", "value": 1}"#;
        return Err(row_error(path, line, item, format!("expected an object, such as {example}")));
    };
    let mut take = |name: &str| {
        let mut found = fields.extract_if(.., |(key, _)| key.trim().eq_ignore_ascii_case(name));
        match (found.next(), found.next()) {
            (Some((_, value)), None) => Ok(value.into_text()),
            (None, _) => refuse(format!("the key `{name}` is missing")),
            _ => refuse(format!("the key `{name}` is given twice")),
        }
    };
    Ok(Row {
        line,
        item,
        time: take("time")?,
        port: take("port")?.trim().into(),
        value: take("value")?,
    })
}
