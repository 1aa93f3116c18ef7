//! Makes the text of a message from one cell, or from a cell for each field of a struct.

use std::borrow::Cow;

use devs_core::Message;
use devs_files::{Content, Node, error::quote};

use super::{
    intake::Intake,
    ports::{Address, Ports},
};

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
    if let Some(respelt) = respelt(&text, &accepts) {
        return Ok(respelt.into());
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
        let mended = match respelt(&text, &accepts) {
            None if !is_right => as_duration(&text, *unit, &accepts, intake)?,
            respelt => respelt,
        };
        cells[at].text = mended.unwrap_or_else(|| text.into_owned()).into();
    }
    let joined = join(&cells, None);
    match ports.check(to, &joined) {
        Ok(()) => Ok(joined),
        Err(why) => Err(advice(&cells, &joined, to, ports).unwrap_or(why)),
    }
}

/// The job with this `data`, in the class that its column gives.
pub(super) fn in_class(data: &str, class: &str) -> Result<String, String> {
    let class = usize::parse(class).map_err(|_| {
        let found =
            if is_absent(class) { "is blank".into() } else { format!("is {}", quote(class)) };
        format!("a job's class is a whole number from 0, but the cell for `class` {found}")
    })?;
    let field =
        |name: &str, text| (name.to_owned(), Node { line: 0, content: Content::Text(text) });
    let fields = vec![field("class", class.to_string()), field("data", data.to_owned())];
    Ok(Node { line: 0, content: Content::Table(fields) }.into_text())
}

/// Whether a cell says that it has no value: R writes `NA`, NumPy `nan` and MySQL `\N`.
pub(super) fn is_absent(text: &str) -> bool {
    ["", "NA", "N/A", "NULL", "nan", "\\N"].iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Rust's spelling of text that is refused as it stands: a blank for `NA`, and `Techsupport` for
/// `Tech support`, as a variant is read in any case.
fn respelt(text: &str, accepts: &dyn Fn(&str) -> bool) -> Option<String> {
    const JOINERS: [char; 3] = [' ', '_', '-'];
    let is_words = text.starts_with(char::is_alphabetic)
        && text.chars().all(|letter| letter.is_alphanumeric() || JOINERS.contains(&letter));
    let respelt = match text {
        _ if is_absent(text) => String::new(),
        _ if is_words => text.replace(JOINERS, ""),
        _ => return None,
    };
    (respelt != text && !accepts(text) && accepts(&respelt)).then_some(respelt)
}

/// Why a struct was refused, where the cause is better told in terms of the table.
fn advice(cells: &[ValueCell], joined: &str, to: Address, ports: &Ports) -> Option<String> {
    let has_column = |name: &&String| cells.iter().any(|cell| cell.path[0] == **name);
    if let Some(name) = ports.fields(to.port).iter().find(|name| !has_column(name)) {
        let port = &ports.declared[to.port].name;
        return Some(format!(
            "the port `{port}` needs the field `{name}`, and no column has that name; rename the \
             column that holds it"
        ));
    }
    let at = cells.iter().position(|cell| ports.refuses_field(to, joined, cell.path))?;
    let cell = &cells[at];
    let name = cell.path.join(".");
    if is_absent(&cell.text) {
        return Some(format!(
            "there is no value in `{name}`; fill the cell or remove the row, or make the field an \
             `Option` and let the model decide"
        ));
    }
    let in_seconds = join(cells, Some((at, &format!("{} s", cell.text))));
    let lacks_unit = cell.unit.is_none() && !ports.refuses_field(to, &in_seconds, cell.path);
    lacks_unit.then(|| {
        let text = quote(&cell.text);
        format!("in `{name}`: {text} needs a unit; the heading can give one, as in `{name} (min)`")
    })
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
