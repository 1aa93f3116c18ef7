//! The messages on a run's time axis: inputs in a plain input file, and outputs.

use std::{fs::File, io::Read, path::Path};

use devs_files::{Records, unescape_formula, write_csv_row};
use serde::{Deserialize, Serialize};

const HEADER: [&str; 3] = ["time", "port", "value"];
/// How many inputs, and how many outputs, the axis takes.
pub(super) const MOST: usize = 1000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Message {
    time: String,
    port: String,
    value: String,
}

/// The file that holds the inputs that were clicked into a run.
pub(super) fn inputs_file(run_file: &str) -> String {
    format!("{}.inputs.csv", run_file.trim_end_matches(".toml"))
}

/// `None` unless the text is as [`write`] would write it, but for its line ends.
pub(super) fn read(text: &str) -> Option<Vec<Message>> {
    let text = devs_files::with_plain_line_ends(text.trim_start_matches('\u{feff}'));
    let mut records = Records::new(&text, 1);
    records.read(',').texts().eq(HEADER).then_some(())?;
    let mut messages = Vec::new();
    while !records.rest().trim().is_empty() {
        let [time, port, value] = next_row(&mut records).filter(|_| messages.len() < MOST)?;
        messages.push(Message { time, port, value });
    }
    Some(messages)
}

pub(super) fn write(messages: &[Message]) -> String {
    let mut bytes = Vec::new();
    let rows = messages.iter().map(|it| [&*it.time, &*it.port, &*it.value]);
    for row in [HEADER].into_iter().chain(rows) {
        write_csv_row(&mut bytes, row).expect("a vector takes any bytes");
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The first of a run's outputs.
#[derive(Serialize)]
pub(super) struct Outputs {
    messages: Vec<Message>,
    is_cut: bool,
}

impl Outputs {
    /// Reads the start of what `--output` wrote as CSV, if it wrote anything.
    pub fn read(path: &Path) -> Option<Self> {
        const MOST_BYTES: usize = 4 << 20;
        let mut bytes = Vec::new();
        File::open(path).ok()?.take(MOST_BYTES as u64).read_to_end(&mut bytes).ok()?;
        let text = String::from_utf8_lossy(&bytes);
        let (mut records, mut messages) = (Records::new(&text, 1), Vec::new());
        records.read(',');
        while messages.len() < MOST
            && let Some([time, port, value, _seconds]) = next_row(&mut records)
        {
            messages.push(Message { time, port, value });
        }
        Some(Self { messages, is_cut: bytes.len() == MOST_BYTES || !records.rest().is_empty() })
    }
}

/// `None` unless it has so many cells.
fn next_row<const CELLS: usize>(records: &mut Records) -> Option<[String; CELLS]> {
    let record = records.read(',');
    let cells: Vec<_> = record.texts().map(|cell| unescape_formula(cell).to_owned()).collect();
    cells.try_into().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn awkward_values_come_back_as_they_were() {
        let values = ["", "=1+1", "-3", "a, \"b\"", "(1, 2)"];
        let messages =
            values.map(|it| Message { time: "1s".into(), port: "job".into(), value: it.into() });
        assert_eq!(read(&write(&messages)).unwrap(), messages);
        assert_eq!(read("time,port,value,note\n1s,job,1,kept\n"), None);
    }
}
