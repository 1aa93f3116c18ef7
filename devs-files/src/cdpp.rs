//! The text of the CD++ simulator: its comments, its times and its `.ev` event files.

pub mod clock;
mod events;

pub use clock::format as format_time;
pub use events::{Event, EventReader, Events, read_events};

/// The part of a line before any comment.
///
/// `//` is no comment to CD++, but people use it as one, and there it hides a key just as well.
pub fn uncommented(line: &str) -> &str {
    let line = line.split(['%', '#']).next().unwrap_or_default();
    let starts_word = |&at: &usize| line[..at].chars().next_back().is_none_or(is_blank);
    line.match_indices("//").map(|(at, _)| at).find(starts_word).map_or(line, |at| &line[..at])
}

/// DOS editors end a file with a control character.
pub fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || letter == '\u{1a}'
}
