//! Event files, whose lines are `time port value`.

use std::{collections::HashMap, path::Path};

use devs_core::description::Port;

use super::{clock, is_blank, uncommented};
use crate::error::{Error, Result, quote, unknown};

/// The content of an event file.
#[derive(Debug, Default)]
pub struct Events {
    /// As written, which need not be in order of time.
    pub events: Vec<Event>,
    /// What the user should be told, each with its file and line.
    pub warnings: Vec<Error>,
}

/// One input for the top model.
#[derive(Debug, PartialEq, Eq)]
pub struct Event {
    pub line: usize,
    /// With a unit, as in `70000ms`.
    pub time: String,
    /// As the model spells it: `door_open` or `lane[2]`.
    pub port: String,
    /// As `Message::parse` reads it.
    pub value: String,
}

/// Reads the text of an event file, for a model with these input ports.
pub fn read_events(path: &Path, text: &str, inputs: &[Port]) -> Result<Events> {
    let (mut reader, mut events) = (EventReader::new(path, inputs), Vec::new());
    for (content, line) in text.lines().zip(1..) {
        reader.read_line(content, line, &mut events)?;
    }
    Ok(Events { events, warnings: reader.into_warnings() })
}

/// Reads an event file line by line.
pub struct EventReader<'a> {
    path: &'a Path,
    ports: Ports<'a>,
    // Only the first line of each kind gets a warning.
    short_time: Option<Error>,
    cut_value: Option<Error>,
}

impl<'a> EventReader<'a> {
    pub fn new(path: &'a Path, inputs: &'a [Port]) -> Self {
        Self { path, ports: Ports::new(inputs), short_time: None, cut_value: None }
    }

    pub fn into_warnings(self) -> Vec<Error> {
        self.short_time.into_iter().chain(self.cut_value).collect()
    }

    /// Adds the line's events to `events`.
    pub fn read_line(&mut self, content: &str, line: usize, events: &mut Vec<Event>) -> Result<()> {
        let Self { path, ports, short_time, cut_value } = self;
        let here = |message: String| Error::at_line(path, line, message);
        let (code, comment) = content.split_at(uncommented(content).len());
        let words: Vec<_> = code.split(is_blank).filter(|w| !w.is_empty()).collect();
        if !comment.is_empty() && code.ends_with(|letter| !is_blank(letter)) {
            let message =
                format!("{} is read as a comment, and not as part of the value", quote(comment));
            cut_value.get_or_insert(here(message));
        }
        for event in words.chunks(3) {
            let &[time, port, value] = event else {
                return Err(here(format!("expected `time port value`, found {}", quote(content))));
            };
            let nanos = clock::parse(time).ok_or_else(|| {
                here(format!("{} is not a time of the form h:m:s:ms", quote(time)))
            })?;
            if clock::parse(port).is_some() {
                return Err(here("the deadlines of real-time CD++ are not supported".to_owned()));
            }
            *short_time = short_time.take().or_else(|| clock::three_fields(time).map(here));
            let (port, name) = ports.find(port).map_err(here)?;
            let value = if is_text(port) { value } else { real(value) }.to_owned();
            events.push(Event { line, time: with_unit(nanos), port: name, value });
        }
        Ok(())
    }
}

/// Such a port takes `1.0` and `?` as they are written.
fn is_text(port: &Port) -> bool {
    let mut words = port.type_name.split(|letter: char| !letter.is_alphanumeric());
    words.any(|word| ["String", "str", "char"].contains(&word))
}

fn with_unit(nanos: u128) -> String {
    match nanos % 1_000_000 {
        0 => format!("{}ms", nanos / 1_000_000),
        _ => format!("{nanos}ns"),
    }
}

/// CD++ has only real numbers: `?` is the undefined one, and `3.0` should suit an integer port.
fn real(value: &str) -> &str {
    match value.split_once('.') {
        _ if value == "?" => "NaN",
        Some((whole, rest)) if whole.parse::<i64>().is_ok() && rest.bytes().all(|b| b == b'0') => {
            whole
        }
        _ => value,
    }
}

/// Finds ports by the names that CD++ knows, although a conversion has made `doorOpen` `door_open`.
struct Ports<'a> {
    inputs: &'a [Port],
    by_letters: HashMap<String, Vec<usize>>,
}

impl<'a> Ports<'a> {
    fn new(inputs: &'a [Port]) -> Self {
        let mut by_letters: HashMap<_, Vec<_>> = HashMap::new();
        for (number, port) in inputs.iter().enumerate() {
            by_letters.entry(letters(&port.name)).or_default().push(number);
        }
        Self { inputs, by_letters }
    }

    /// The port, and its name with any index.
    fn find(&self, name: &str) -> Result<(&'a Port, String), String> {
        let is_array = |&port: &usize| self.inputs[port].len.is_some();
        let whole = self.named(name);
        if let Some(port) = whole.filter(|port| !is_array(port)) {
            return Ok((&self.inputs[port], self.inputs[port].name.clone()));
        }
        let element = name.strip_suffix(']').unwrap_or(name).rsplit_once(['[', '_']);
        let element = element.and_then(|(array, lane)| {
            Some((self.named(array).filter(is_array)?, lane.parse::<usize>().ok()?))
        });
        match (element, whole) {
            (Some((port, lane)), _) if Some(lane) < self.inputs[port].len => {
                Ok((&self.inputs[port], format!("{}[{lane}]", self.inputs[port].name)))
            }
            (Some((port, _)), _) | (None, Some(port)) => {
                let Port { name: array, len, .. } = &self.inputs[port];
                let len = len.unwrap_or_default();
                Err(format!("{} is not one of the {len} ports `{array}[0]` and on", quote(name)))
            }
            (None, None) => Err(unknown("input port", name, self.inputs.iter().map(|p| &*p.name))),
        }
    }

    fn named(&self, name: &str) -> Option<usize> {
        let alike = |letters: &str| self.by_letters.get(letters).map_or(&[][..], Vec::as_slice);
        let (letters, name_of) = (letters(name), |port: &usize| &self.inputs[*port].name);
        let same = alike(&letters).iter().find(|port| name_of(port).eq_ignore_ascii_case(name));
        // Of two names that clashed, one became `name_2`, and either could be meant.
        let has_twin =
            || alike(&format!("{letters}2")).iter().any(|port| name_of(port).ends_with("_2"));
        match alike(&letters) {
            [only] if same.is_none() && !has_twin() => Some(*only),
            _ => same.copied(),
        }
    }
}

fn letters(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Events> {
        let ports =
            [("in", None), ("door_open", None), ("lane", Some(2)), ("a_1", None), ("a1_2", None)]
                .map(|(name, len)| {
                    let mut port = Port::default();
                    (port.name, port.len) = (name.to_owned(), len);
                    port
                });
        read_events(Path::new("a.ev"), text, &ports)
    }

    #[test]
    fn events_are_matched_to_ports() {
        let text = "# heading\n0:0:70:0\tDoorOpen\t? % why\n\n00:00:00:01 IN 3.0\n\
                    0:1:10:0 lane_1 -2.50 0:1:10:0 lane[0] 7\n\u{1a}";
        let read = read(text).unwrap();
        let events = read.events.iter().map(|e| (e.line, &*e.time, &*e.port, &*e.value));
        let expected = [
            (2, "70000ms", "door_open", "NaN"),
            (4, "1ms", "in", "3"),
            (5, "70000ms", "lane[1]", "-2.50"),
            (5, "70000ms", "lane[0]", "7"),
        ];
        assert_eq!(events.collect::<Vec<_>>(), expected);
        assert!(read.warnings.is_empty());
    }

    #[test]
    fn a_time_without_milliseconds_is_read_with_one_warning() {
        let read = read("0:0:5 in 1\n0:0:6 in 1").unwrap();
        assert_eq!((&*read.events[0].time, read.warnings.len()), ("5000ms", 1));
    }

    #[test]
    fn no_value_is_changed_in_silence() {
        let cut = read("0:0:5:0 in 1 % fine\n0:0:6:0 in 50%\n").unwrap().warnings;
        assert_eq!(cut.len(), 1);
        assert!(cut[0].to_string().starts_with("a.ev:2: `%` is read as a comment"), "{cut:?}");

        let mut label = Port::default();
        (label.name, label.type_name) = ("label".to_owned(), "Option<String>".to_owned());
        let text = "0:0:1:0 label 1.0\n0:0:2:0 label ?";
        let events = read_events(Path::new("a.ev"), text, &[label]).unwrap().events;
        assert_eq!([&events[0].value, &events[1].value], ["1.0", "?"]);
    }

    #[test]
    fn refusals_name_the_cause_and_the_line() {
        for (line, expected) in [
            ("0:0:1:0 in", "expected `time port value`"),
            ("1.5 in 1", "`1.5` is not a time"),
            ("0:0:1:0 door_opne 1", "did you mean `door_open`?"),
            ("0:0:1:0 a1 1", "unknown input port `a1`"),
            ("0:0:1:0 lane_2 1", "not one of the 2 ports"),
            ("0:0:1:0 lane 1", "not one of the 2 ports"),
            ("0:0:1:0 0:0:2:0 in out 1", "real-time CD++"),
        ] {
            let message = read(&format!("\n{line}")).unwrap_err().to_string();
            assert!(message.starts_with("a.ev:2: ") && message.contains(expected), "{message}");
        }
    }
}
