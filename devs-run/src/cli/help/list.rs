//! A list under a heading, laid out as clap lists flags.

use clap::builder::styling::Style;

pub(super) const SCREEN_COLUMNS: usize = 80;
/// A screen has 24, and the prompt takes the last.
pub(in crate::cli) const SCREEN_LINES: usize = 23;

const FULL_COLUMNS: usize = 100;
/// A longer name pushes its own text aside, and not the whole column.
const WIDEST_NAME: usize = 40;
/// The spaces before a name and after it.
const MARGINS: usize = 4;

pub(in crate::cli) struct List {
    heading: &'static str,
    entries: Vec<Entry>,
}

pub(in crate::cli) struct Entry {
    pub(super) name: String,
    pub(super) doc: String,
    /// It follows the doc, and stays when that is cut short.
    pub(super) note: String,
    /// It stands for the entry where that cannot have a line to itself.
    pub(super) brief: String,
}

impl Entry {
    pub(in crate::cli) fn new(name: String, doc: String) -> Self {
        Self { brief: name.clone(), name, doc, note: String::new() }
    }
}

impl List {
    pub(in crate::cli) fn new(heading: &'static str, entries: Vec<Entry>) -> Self {
        Self { heading, entries }
    }

    /// With every word. It ends in a blank line, and is empty if there are no entries.
    pub(in crate::cli) fn in_full(&self) -> String {
        let width = self.name_width();
        let indent = format!("\n{:1$}", "", width + MARGINS);
        self.in_columns(&|Entry { doc, note, .. }| {
            let words = doc.split_whitespace().chain([&**note]).collect();
            wrapped(words, " ", FULL_COLUMNS - MARGINS - width).join(&indent)
        })
    }

    /// As much as fits in so many `lines` of a screen, with the heading and the blank line.
    pub(in crate::cli) fn within(&self, lines: usize) -> String {
        const LEAST_DOC: usize = 10;
        let lines = lines.saturating_sub(2).max(1);
        let room = |entry: &Entry| {
            let taken = self.name_width().max(len(&entry.name)) + MARGINS + len(&entry.note);
            SCREEN_COLUMNS.checked_sub(taken + " ".len())
        };
        if self.entries.len() <= lines && self.entries.iter().all(|entry| room(entry).is_some()) {
            return self.in_columns(&|entry| {
                let room = room(entry).filter(|room| *room >= LEAST_DOC);
                let doc = room.map(|room| cut(&entry.doc, room)).unwrap_or_default();
                format!("{doc} {}", entry.note).trim().to_owned()
            });
        }
        let width = SCREEN_COLUMNS - MARGINS - "...".len();
        let briefs: Vec<_> = self.entries.iter().map(|entry| cut(&entry.brief, width)).collect();
        let mut rows = wrapped(briefs.iter().map(String::as_str).collect(), "  ", width);
        if rows.len() > lines {
            rows.truncate(lines);
            rows[lines - 1] += "  ...";
        }
        self.under_heading(rows)
    }

    fn name_width(&self) -> usize {
        self.entries.iter().map(|entry| len(&entry.name).min(WIDEST_NAME)).max().unwrap_or(0)
    }

    fn in_columns(&self, text_of: &dyn Fn(&Entry) -> String) -> String {
        let (bold, width) = (Style::new().bold(), self.name_width());
        let row = |entry: &Entry| {
            let padding = " ".repeat(width.saturating_sub(len(&entry.name)));
            format!("{bold}{}{bold:#}{padding}  {}", entry.name, text_of(entry))
        };
        self.under_heading(self.entries.iter().map(row).collect())
    }

    fn under_heading(&self, rows: Vec<String>) -> String {
        if rows.is_empty() {
            return String::new();
        }
        let style = Style::new().bold().underline();
        let rows: String = rows.iter().map(|row| format!("  {}\n", row.trim_end())).collect();
        format!("{style}{}:{style:#}\n{rows}\n", self.heading)
    }
}

/// The text in at most `width` letters, of which the last three are dots if some are left out.
pub(super) fn cut(text: &str, width: usize) -> String {
    if len(text) <= width {
        return text.to_owned();
    }
    text.chars().take(width - "...".len()).collect::<String>().trim_end().to_owned() + "..."
}

fn len(text: &str) -> usize {
    text.chars().count()
}

fn wrapped(words: Vec<&str>, gap: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words.into_iter().filter(|word| !word.is_empty()) {
        match lines.last_mut() {
            Some(line) if len(line) + gap.len() + len(word) <= width => line.extend([gap, word]),
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}
