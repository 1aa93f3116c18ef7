//! The messages on a run's time axis: inputs in a plain input file, and outputs.

use std::{
    fs::File,
    io::{BufRead, BufReader, Read},
    path::Path,
};

use devs_files::{Records, unescape_formula, write_csv_row};
use serde::{Deserialize, Serialize};

const HEADER: [&str; 3] = ["time", "port", "value"];
/// How many inputs, and how many outputs, the axis takes.
pub(super) const MOST: usize = 1000;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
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
        let record = records.read(',');
        let cells: Vec<_> = record.texts().map(|cell| unescape_formula(cell).to_owned()).collect();
        let [time, port, value] = cells.try_into().ok().filter(|_| messages.len() < MOST)?;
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

/// The first outputs in a file of JSON Lines, and one more if there are more.
pub(super) fn outputs(path: &Path) -> Vec<Message> {
    let lines =
        File::open(path).into_iter().flat_map(|it| BufReader::new(it.take(4 << 20)).lines());
    lines.map_while(|line| serde_json::from_str(&line.ok()?).ok()).take(MOST + 1).collect()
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
