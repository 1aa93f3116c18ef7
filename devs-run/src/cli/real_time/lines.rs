//! Reads an input from one line: `job 7`, `job,7`, or a row of an input file in CSV or JSON.

use std::{borrow::Cow, path::Path};

use devs_engine::{
    inputs::ports::{Address, Ports},
    model::{
        clock::{Clock, Ticks},
        erased::Input,
    },
};
use devs_files::{Content, Node, Record, error::unknown, unescape_formula};

use super::clock::{LONGEST_LINE, Line};

/// The texts on a line.
#[derive(Default)]
struct Parts<'a> {
    time: Option<String>,
    port: Cow<'a, str>,
    value: Cow<'a, str>,
}

/// The time that the line names, and its input. `None` for a blank line, a comment or a header.
pub(super) fn read(
    line: &Line,
    ports: &Ports,
    clock: Clock,
) -> Result<Option<(Option<Ticks>, Input)>, String> {
    if line.bytes.len() > LONGEST_LINE {
        return Err("it is longer than the limit of 1 MiB".to_owned());
    }
    let text = str::from_utf8(&line.bytes).map_err(|_| "it is not UTF-8")?;
    let text = text.trim_start_matches('\u{feff}').trim();
    let is_header = text.replace(['"', ' '], "").to_lowercase().starts_with("time,port");
    let Parts { time, port, value } = match text.chars().next() {
        None | Some('#') => return Ok(None),
        _ if is_header => return Ok(None),
        Some('{') => of_object(text, line.number)?,
        Some('0'..='9' | '"') if text.contains(',') => of_row(text)?,
        _ => of_words(text),
    };
    let to @ Address { port, lane } = ports.find(&port)?;
    ports.check(to, &value)?;
    let time = time.map(|time| clock.parse(&time)).transpose()?;
    Ok(Some((time, Input { time: 0, port, lane, value: value.into_owned(), line: line.number })))
}

fn of_words(text: &str) -> Parts<'_> {
    let end = text.find(|letter: char| letter.is_whitespace() || ",=".contains(letter));
    let (port, rest) = text.split_at(end.unwrap_or(text.len()));
    let rest = rest.trim_start();
    let value = rest.strip_prefix([',', '=']).unwrap_or(rest).trim_start();
    Parts { time: None, port: port.into(), value: value.into() }
}

fn of_row(text: &str) -> Result<Parts<'_>, String> {
    let row = Record::split(text, ',');
    // Outputs have their time in seconds in a fourth cell.
    let is_seconds = |cell: &str| cell.contains(['.', 'e']) && cell.parse::<f64>().is_ok();
    if row.cells.len() > 3 + usize::from(is_seconds(row.get(3))) {
        return Err("a row is time,port,value; put a value with commas in quotation marks".into());
    }
    if row.cells.iter().any(|cell| cell.is_unclosed) {
        return Err("a quotation mark is not closed".to_owned());
    }
    let [time, port, value] = [0, 1, 2].map(|cell| unescape_formula(row.get(cell)).to_owned());
    Ok(Parts { time: Some(time), port: port.into(), value: value.into() })
}

fn of_object(text: &str, line: usize) -> Result<Parts<'_>, String> {
    let node = Node::from_json(Path::new("-"), text, line).map_err(|why| why.to_string())?;
    let Content::Table(fields) = node.content else { return Err("it is no object".to_owned()) };
    let mut parts = Parts::default();
    for (key, node) in fields {
        match &*key.to_lowercase() {
            "time" => parts.time = Some(node.into_text()),
            "port" => parts.port = node.into_text().into(),
            "value" => parts.value = node.into_text().into(),
            // Outputs have these too.
            "seconds" | "data" => {}
            _ => return Err(unknown("key", &key, ["port", "value", "time"])),
        }
    }
    Ok(parts)
}
