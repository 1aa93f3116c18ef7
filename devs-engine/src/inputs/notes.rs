//! What the user should know of how a file was read. A file may be read twice, so notes wait until
//! it has been accepted.

use std::{fmt::Display, path::Path};

use devs_files::{error::Error, tell};

/// A file of a million rows could have as many.
const MOST_REPEATED: usize = 10;

pub(super) struct Notes<'a> {
    path: &'a Path,
    /// The line that is being read.
    pub(super) line: usize,
    /// Each with its topic.
    said: Vec<(&'static str, String)>,
}

impl<'a> Notes<'a> {
    pub(super) fn new(path: &'a Path) -> Self {
        Self { path, line: 1, said: Vec::new() }
    }

    /// A note on this line, unless its topic has had one.
    pub(super) fn note_once(&mut self, topic: &'static str, message: impl Display) {
        self.add(topic, 1, "note", message);
    }

    /// A warning on this line, unless its topic has had one.
    pub(super) fn warn_once(&mut self, topic: &'static str, message: impl Display) {
        self.add(topic, 1, "warning", message);
    }

    /// A warning on this line, unless its topic has had many.
    pub(super) fn warn(&mut self, topic: &'static str, message: impl Display) {
        self.add(topic, MOST_REPEATED, "warning", message);
    }

    /// A note on the whole file.
    pub(super) fn conclude(&mut self, message: impl Display) {
        self.pass_on(Error::in_file(self.path, message));
    }

    /// A note that names its own place.
    pub(super) fn pass_on(&mut self, note: Error) {
        self.said.push(("", format!("note: {note}")));
    }

    pub(super) fn tell(self) {
        self.said.iter().for_each(|(_, text)| tell!("{text}"));
    }

    fn add(&mut self, topic: &'static str, most: usize, level: &str, message: impl Display) {
        if self.said.iter().filter(|(said, _)| *said == topic).count() < most {
            let message = Error::at_line(self.path, self.line, message);
            self.said.push((topic, format!("{level}: {message}")));
        }
    }
}
