//! Makes the text of a message from one cell, or from a cell for each field of a struct.

use std::borrow::Cow;

use devs_files::{Content, Node};

use super::{intake::Intake, ports::Address};

/// A cell that holds a value, or a part of one.
pub(super) struct ValueCell<'a> {
    pub(super) text: Cow<'a, str>,
    /// From the column's heading.
    pub(super) unit: Option<&'a str>,
    /// The field's name, and those of the fields within it. Empty for a whole value.
    pub(super) path: &'a [String],
}

pub(super) fn whole<'a>(
    text: &'a str,
    unit: Option<&str>,
    to: Address,
    intake: &mut Intake,
) -> Result<Cow<'a, str>, String> {
    let ports = intake.ports;
    let accepts = |text: &str| ports.accepts(to, text);
    let text = with_point(text, &accepts, intake);
    if accepts(&text) {
        return Ok(text);
    }
    let text = as_duration(&text, unit, &accepts, intake)?.map_or(text, Cow::Owned);
    ports.check(to, &text).map(|()| text)
}

/// The cells come in the order in which the struct declares its fields, and so reads them.
pub(super) fn spread(
    mut cells: Vec<ValueCell>,
    to: Address,
    intake: &mut Intake,
) -> Result<String, String> {
    let ports = intake.ports;
    let joined = join(&cells, None);
    if !cells.iter().any(|cell| cell.text.contains([',', '.'])) && ports.accepts(to, &joined) {
        return Ok(joined);
    }
    for at in 0..cells.len() {
        let ValueCell { text, unit, path } = &cells[at];
        let accepts = |text: &str| !ports.refuses_field(to, &join(&cells, Some((at, text))), path);
        let text = with_point(text, &accepts, intake);
        let is_right = unit.is_none() && !text.contains(['.', ':']) || accepts(&text);
        let mended = if is_right { None } else { as_duration(&text, *unit, &accepts, intake)? };
        cells[at].text = mended.unwrap_or_else(|| text.into_owned()).into();
    }
    let joined = join(&cells, None);
    ports.check(to, &joined).map(|()| joined)
}

/// What takes `1,5` as it is takes text.
fn with_point<'a>(
    text: &'a str,
    accepts: &dyn Fn(&str) -> bool,
    intake: &mut Intake,
) -> Cow<'a, str> {
    intake.with_point(text, || accepts(&text.replacen('.', ",", 1)))
}

/// The text with its column's unit, and on a tick, if either makes it acceptable.
fn as_duration(
    text: &str,
    unit: Option<&str>,
    accepts: &dyn Fn(&str) -> bool,
    intake: &mut Intake,
) -> Result<Option<String>, String> {
    let with_unit =
        unit.filter(|_| text.parse::<f64>().is_ok()).map(|unit| format!("{text} {unit}"));
    if with_unit.as_deref().is_some_and(accepts) {
        return Ok(with_unit);
    }
    intake.rounder.round_value(with_unit.as_deref().unwrap_or(text), accepts)
}

/// As in `{id: 7, work: 2s}`. `instead` is other text for one of the cells.
fn join(cells: &[ValueCell], instead: Option<(usize, &str)>) -> String {
    let mut fields = Vec::new();
    for (at, cell) in cells.iter().enumerate() {
        let text = instead.filter(|(other, _)| *other == at).map_or(&*cell.text, |(_, text)| text);
        insert(&mut fields, cell.path, text);
    }
    Node { line: 0, content: Content::Table(fields) }.into_text()
}

fn insert(fields: &mut Vec<(String, Node)>, path: &[String], text: &str) {
    let [name, within @ ..] = path else { return };
    let content = match fields.iter_mut().find(|(known, _)| known == name) {
        _ if within.is_empty() => Content::Text(text.to_owned()),
        Some((_, Node { content: Content::Table(inner), .. })) => {
            return insert(inner, within, text);
        }
        _ => {
            let mut inner = Vec::new();
            insert(&mut inner, within, text);
            Content::Table(inner)
        }
    };
    fields.push((name.clone(), Node { line: 0, content }));
}
