//! Reads inputs from JSON Lines, or from a JSON array of the same objects.

use std::path::Path;

use devs_files::{
    Content, Node,
    error::{Error, Result},
};

use super::Row;

pub(super) fn read(path: &Path, text: &str) -> Result<Vec<Row>> {
    if text.trim_start().starts_with('[')
        && let Content::List(objects) = Node::from_json(path, text, 1)?.content
    {
        return objects.into_iter().map(|object| row(path, object)).collect();
    }
    let lines = text.lines().zip(1..).filter(|(text, _)| !text.trim().is_empty());
    lines.map(|(text, line)| row(path, Node::from_json(path, text, line)?)).collect()
}

fn row(path: &Path, object: Node) -> Result<Row> {
    let line = object.line;
    let Content::Table(mut fields) = object.content else {
        let example = r#"{"time": "2.5s", "port": "job", "value": 1}"#;
        return Err(Error::at_line(path, line, format!("expected an object, such as {example}")));
    };
    let mut take = |name: &str| {
        let mut found = fields.extract_if(.., |(key, _)| key.trim().eq_ignore_ascii_case(name));
        match (found.next(), found.next()) {
            (Some((_, value)), None) => Ok(value.into_text()),
            (None, _) => Err(Error::at_line(path, line, format!("the key `{name}` is missing"))),
            _ => Err(Error::at_line(path, line, format!("the key `{name}` is given twice"))),
        }
    };
    Ok(Row { line, time: take("time")?, port: take("port")?.trim().into(), value: take("value")? })
}
