//! What goes wrong, in words for the person at the terminal.

use std::{fmt, path::Path, process::ExitCode};

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A message that names the cause and, where there is one, the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    message: String,
    is_closed_pipe: bool,
}

impl Error {
    pub fn new(message: impl fmt::Display) -> Self {
        Self { message: message.to_string(), is_closed_pipe: false }
    }

    pub fn in_file(path: &Path, message: impl fmt::Display) -> Self {
        Self::new(format_args!("{}: {message}", file_name(path)))
    }

    /// Lines count from 1.
    pub fn at_line(path: &Path, line: usize, message: impl fmt::Display) -> Self {
        Self::new(format_args!("{}:{line}: {message}", file_name(path)))
    }

    /// The reader of a pipe has left, as `head` does once it has its lines.
    pub fn closed_pipe() -> Self {
        Self { is_closed_pipe: true, ..Self::new("the pipe is closed") }
    }

    pub fn is_closed_pipe(&self) -> bool {
        self.is_closed_pipe
    }

    /// Tells the user, and gives the exit code `failure`. A closed pipe is no fault, so it ends
    /// the program in silence, with the code that a shell reports for `SIGPIPE`.
    pub fn report(&self, failure: u8) -> ExitCode {
        if self.is_closed_pipe {
            return ExitCode::from(141);
        }
        tell!("error: {self}");
        ExitCode::from(failure)
    }
}

/// The outcome of writes that were all tried: their first fault, or else a closed pipe.
pub fn all_written(writes: impl IntoIterator<Item = Result<()>>) -> Result<()> {
    writes.into_iter().filter_map(Result::err).min_by_key(Error::is_closed_pipe).map_or(Ok(()), Err)
}

/// How a message names a file that is read.
pub fn file_name(path: &Path) -> impl fmt::Display {
    if path == Path::new("-") { Path::new("standard input") } else { path }.display()
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// A user's text between backticks, cut short and with nothing that a terminal would obey.
pub fn quote(text: &str) -> String {
    const LONGEST: usize = 60;
    let shown: String = text.chars().take(LONGEST).collect();
    let cut = if shown.len() < text.len() { "..." } else { "" };
    format!("`{}{cut}`", printable(&shown))
}

/// The text with its control characters escaped.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for letter in text.chars() {
        if letter.is_control() { shown.extend(letter.escape_default()) } else { shown.push(letter) }
    }
    shown
}

/// Says that a parameter or a port cannot take `text`. Most causes quote the text themselves.
pub fn refusal(what: &str, text: &str, cause: &dyn fmt::Display) -> String {
    let cause = printable(&cause.to_string());
    if cause.contains(&quote(text)) {
        format!("for {what}, {cause}")
    } else {
        format!("{what} cannot take {}: {cause}", quote(text))
    }
}

/// Says that `name` is no known `what` (a noun with a regular plural), and offers the nearest.
pub fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    unknown_among(what, name, &Vec::from_iter(known))
}

fn unknown_among(what: &str, name: &str, known: &[&str]) -> String {
    const MOST_LISTED: usize = 40;
    let start = format!("unknown {what} {}", quote(name));
    if known.is_empty() {
        return format!("{start}; there are no {what}s");
    }
    let more = if known.len() > MOST_LISTED { ", ..." } else { "" };
    let list = known[..known.len().min(MOST_LISTED)].join(", ");
    match meant(name, known) {
        Some(near) => format!("{start}; did you mean `{near}`? The {what}s are: {list}{more}"),
        None => format!("{start}. The {what}s are: {list}{more}"),
    }
}

/// The name that `name` is a slip for, or else the shortest that it is part of.
fn meant<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let (known, part) = (known.iter().copied(), name.to_lowercase());
    let longer =
        known.clone().filter(|other| part.len() > 2 && other.to_lowercase().contains(&part));
    devs_rules::nearest(name, known).or_else(|| longer.min_by_key(|other| other.len()))
}
