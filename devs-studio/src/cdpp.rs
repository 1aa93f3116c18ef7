//! Reads the files of the CD++ simulator: `.ma` models and `.ev` events.

mod clock;
mod events;
mod links;
mod model;
mod parameters;
mod sections;

pub(crate) use clock::format as format_time;
pub(crate) use events::read_events;
pub(crate) use model::{Import, read_model};

/// The part of a line before any comment.
///
/// `//` is no comment to CD++, but people use it as one, and there it hides a key just as well.
fn uncommented(line: &str) -> &str {
    let line = line.split(['%', '#']).next().unwrap_or_default();
    let starts_word = |&at: &usize| line[..at].chars().next_back().is_none_or(is_blank);
    line.match_indices("//").map(|(at, _)| at).find(starts_word).map_or(line, |at| &line[..at])
}

/// DOS editors end a file with a control character.
fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || letter == '\u{1a}'
}
