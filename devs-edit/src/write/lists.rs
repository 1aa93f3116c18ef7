//! Adding and removing the entries of lists, in the layout that each list has.

use std::{collections::BTreeSet, ops::Range};

use devs_syntax::coupled::BLOCKS;

use super::draft::{Draft, indented, laid_out};
use crate::{
    file::{Cursor, File, Kind},
    picture::{Excerpt, Model},
    project::Project,
};

/// The longest line that an entry is added to.
pub const WIDTH: usize = 100;

impl Project {
    /// The opening brace of the last group in an excerpt: the body of a struct or an impl.
    pub(super) fn body(&self, source: &Excerpt) -> Cursor<'_> {
        self.last(source).partner()
    }
}

fn separator_of(block: &str) -> &'static str {
    if matches!(block, "couplings" | "select") { ";" } else { "," }
}

/// A block of `coupled!`. Only a few short ports share a line.
pub fn block_text(name: &str, entries: &[String]) -> String {
    let inline = format!("{name} {{ {} }}", entries.join(", "));
    if matches!(name, "inputs" | "outputs") && !inline.contains('\n') && inline.len() < WIDTH - 20 {
        return inline;
    }
    format!("{name} {{\n{}\n}}", indented(&separated(entries, separator_of(name))))
}

fn separated(entries: &[String], separator: &str) -> String {
    entries.iter().map(|entry| with_separator(entry, separator)).collect::<Vec<_>>().join("\n")
}

/// An entry may bring a comment after it, and so the separator goes after its last token.
fn with_separator(entry: &str, separator: &str) -> String {
    let file = File::of_text(entry);
    let end = file.before(entry.len()).end();
    [&entry[..end], separator, &entry[end..]].concat()
}

/// An entry's bytes with its separator.
pub fn with_its_separator(file: &File, bytes: Range<usize>) -> Range<usize> {
    let next = file.at(bytes.end);
    bytes.start..if next.is_any(&[",", ";"]) { next.end() } else { bytes.end }
}

/// Where the comment lines directly above a byte begin. Without any, where its own line does.
pub fn comments_above(file: &File, byte: usize) -> usize {
    let (before, mut start) = (file.before(byte), file.line_start(byte));
    let limit = if before.kind().is_some() { before.end() } else { file.whole().start };
    while start > limit {
        let above = file.line_start(start - 1);
        if above < limit || !file.text[above..start].trim_start().starts_with("//") {
            break;
        }
        start = above;
    }
    start
}

fn space_before(file: &File, byte: usize) -> Range<usize> {
    file.text[..byte].trim_end_matches([' ', '\t']).len()..byte
}

/// Whether at most a `//` comment follows on the line.
pub fn is_last_on_line(file: &File, byte: usize) -> bool {
    let rest = file.text[byte..file.line_end(byte)].trim();
    rest.is_empty() || (rest.starts_with("//") && file.at(byte).start() >= file.line_end(byte))
}

/// An entry that is to move: the bytes that it leaves, and its text with the comments above and
/// after it.
pub fn with_comments(file: &File, source: &Excerpt) -> (Range<usize>, String) {
    let entry = with_its_separator(file, source.range());
    if !(file.starts_line(entry.start) && is_last_on_line(file, entry.end)) {
        return (source.range(), source.text.clone());
    }
    let above = comments_above(file, entry.start);
    let (start, end) = (above + file.indent(above).len(), file.line_end(entry.end));
    (start..end, file.dedented(start..source.end) + &file.text[entry.end..end])
}

impl<'a> Draft<'a> {
    /// Adds entries to a block of a coupled model, and the block if there is none.
    pub fn add_to_block(&mut self, model: &Model, block: &str, entries: &[String]) {
        let body = self.project.body(&model.source);
        let rank = |name: &str| BLOCKS.iter().position(|it| *it == name);
        let words: Vec<_> =
            body.children().filter(|it| it.is_word() && it.next().is("{")).collect();
        let is_plain = |word: &&Cursor| !word.with_attributes().attributes().any(|it| it.is("cfg"));
        if let Some(word) = words.iter().filter(is_plain).rfind(|word| word.is(block)) {
            return self.append(word.next(), entries, separator_of(block));
        }
        let text = block_text(block, entries);
        match words.iter().find(|word| rank(word.text()) > rank(block)) {
            Some(later) => self.add_before(later.with_attributes(), &text),
            None => self.add_lines(body, &text),
        }
    }

    /// Adds entries at the end of the list that opens at `open`.
    pub fn append(&mut self, open: Cursor<'a>, entries: &[String], separator: &str) {
        let (file, close) = (open.file, open.partner());
        let (last, text) = (close.previous(), entries.join(&format!("{separator} ")));
        let is_empty = open.children().next().is_none();
        let is_separated = is_empty || last.is_any(&[",", ";"]);
        let width = file.line_end(close.start()) - file.line_start(close.start()) + text.len() + 2;
        let is_inline = file.line(open.start()) == file.line(close.start())
            && !text.contains('\n')
            && !text.contains("//");
        // A list with a statement or a field on each line keeps that habit from its first entry.
        let takes_lines = separator == ";"
            || (is_empty && open.is("{") && !open.previous().is_any(&["inputs", "outputs"]));
        if is_inline && width <= WIDTH && !takes_lines {
            let pad = if open.is("{") && open.inside().is_empty() { " " } else { "" };
            return self.insert(
                file,
                last.end(),
                match (is_empty, is_separated) {
                    (true, _) if open.is("{") => format!(" {text}{pad}"),
                    (true, _) => text,
                    (false, true) => format!(" {text}{separator}"),
                    (false, false) => format!("{separator} {text}"),
                },
            );
        }
        if !is_separated {
            self.insert(file, last.end(), separator);
        }
        self.add_lines(open, &separated(entries, separator));
    }

    /// Adds lines at the end of a group. One that stands on a single line is first broken up.
    pub fn add_lines(&mut self, open: Cursor<'a>, text: &str) {
        let (file, close, first) = (open.file, open.partner(), open.children().next());
        let (outer, newline) = (file.indent(open.start()), file.newline(open.start()));
        let inner = match first.filter(|first| file.starts_line(first.start())) {
            Some(first) => file.indent(first.start()).to_owned(),
            None => format!("{outer}{}", file.indent_unit()),
        };
        let text = laid_out(file, open.start(), &inner, text);
        let lines = if text.starts_with(newline) { text } else { format!("{inner}{text}") };
        if file.starts_line(close.start()) {
            let end = file.text[..close.start()].trim_end().len();
            return self.insert(file, file.line_end(end), format!("{newline}{lines}"));
        }
        if file.line(open.start()) == file.line(close.start()) {
            self.break_before_entries(open);
        }
        self.patch(
            file,
            space_before(file, close.start()),
            format!("{newline}{lines}{newline}{outer}"),
        );
    }

    /// Gives each entry of a list a line of its own.
    pub fn break_up(&mut self, open: Cursor<'a>) {
        let (file, close) = (open.file, open.partner());
        self.break_before_entries(open);
        if !file.starts_line(close.start()) {
            let line = [file.newline(open.start()), file.indent(open.start())].concat();
            self.patch(file, space_before(file, close.start()), line);
        }
    }

    fn break_before_entries(&mut self, open: Cursor<'a>) {
        let (file, at) = (open.file, open.start());
        let mut starts = self.entry_starts(open);
        starts.extend(open.children().next().map(Cursor::start));
        for start in starts.into_iter().filter(|&start| !file.starts_line(start)) {
            let line = [file.newline(at), file.indent(at), file.indent_unit()].concat();
            self.patch(file, space_before(file, start), line);
        }
    }

    /// Where the entries that the picture knows begin in a group.
    fn entry_starts(&self, open: Cursor) -> BTreeSet<usize> {
        let models = self.project.picture.models.iter();
        let sources = models.flat_map(|model| {
            let arguments = model.components().iter().flat_map(|it| &it.arguments);
            model
                .parts()
                .into_iter()
                .map(|(_, source)| source)
                .chain(arguments.map(|it| &it.source))
        });
        let starts = sources.filter(|it| it.file == open.file.path).map(|it| it.start);
        starts
            .filter(|&at| open.file.at(at).parent().is_some_and(|it| it.start() == open.start()))
            .collect()
    }

    /// Adds an entry before the one that starts at `next`.
    pub fn insert_entry(&mut self, next: Cursor<'a>, entry: &str, separator: &str) {
        self.add_before(next, &with_separator(entry, separator));
    }

    /// Adds text before a token, and before the comments that belong to it.
    pub fn add_before(&mut self, next: Cursor<'a>, text: &str) {
        let (file, at) = (next.file, next.start());
        let (indent, newline) = (file.indent(at), file.newline(at));
        let laid = laid_out(file, at, indent, text);
        if file.starts_line(at) {
            self.insert(file, comments_above(file, at), format!("{indent}{laid}{newline}"));
        } else if text.contains('\n') || text.contains("//") {
            self.insert(file, at, format!("{laid}{newline}{indent}"));
        } else {
            self.insert(file, at, format!("{laid} "));
        }
    }

    /// Marks an entry for removal, and says whether that is news.
    pub fn doom(&mut self, source: &Excerpt) -> bool {
        let is_new = !self.is_doomed(source);
        self.doomed.extend(is_new.then(|| source.clone()));
        is_new
    }

    pub fn is_doomed(&self, source: &Excerpt) -> bool {
        self.doomed
            .iter()
            .any(|it| it.file == source.file && it.start <= source.start && source.end <= it.end)
    }

    pub fn remove_doomed(&mut self) {
        let mut doomed = std::mem::take(&mut self.doomed);
        doomed.sort_by(|a, b| (&a.file, a.start).cmp(&(&b.file, b.start)));
        // Neighbours with only space between them go as one.
        let mut runs: Vec<(&File, Range<usize>)> = Vec::new();
        for source in &doomed {
            let file = &self.project.files[&source.file];
            let is_separated = source.end == file.before(source.end).end()
                && !file.before(source.end).is_any(&[",", ";"]);
            let bytes = if is_separated {
                with_its_separator(file, source.range())
            } else {
                source.range()
            };
            match runs.last_mut().filter(|(other, _)| other.path == file.path) {
                Some((_, run))
                    if file.text[run.end.min(bytes.start)..bytes.start].trim().is_empty() =>
                {
                    run.end = run.end.max(bytes.end);
                }
                _ => runs.push((file, bytes)),
            }
        }
        for (file, bytes) in runs {
            let is_blank =
                |gap: Range<usize>| file.text.get(gap).is_some_and(|gap| gap.trim().is_empty());
            let (open, close) = (file.before(bytes.start), file.at(bytes.end));
            let is_all = open.kind() == Some(Kind::Open) && close.kind() == Some(Kind::Close);
            let is_bare =
                is_all && is_blank(open.end()..bytes.start) && is_blank(bytes.end..close.start());
            self.delete(file, is_bare.then(|| owner(open)).flatten().unwrap_or(bytes));
        }
    }

    /// Deletes bytes, with the space or the lines that they would leave empty.
    pub fn delete(&mut self, file: &'a File, bytes: Range<usize>) {
        let (before, after) = (file.before(bytes.start), file.at(bytes.end));
        let (starts_line, ends_line) = (file.starts_line(bytes.start), file.ends_line(bytes.end));
        let space_before = space_before(file, bytes.start).start;
        let space_after =
            file.text.len() - file.text[bytes.end..].trim_start_matches([' ', '\t']).len();
        let closes = after.kind() == Some(Kind::Close);
        let bytes = if starts_line && ends_line {
            whole_lines(file, bytes)
        } else if starts_line || !(ends_line || closes || after.is_any(&[",", ";"])) {
            bytes.start..space_after
        } else if closes
            && before.is(",")
            && before.end() == space_before
            && !file.before(bytes.end).is(",")
        {
            before.start()..bytes.end
        } else {
            space_before..bytes.end
        };
        self.patch(file, bytes, "");
    }
}

/// What has no reason to stay once its list is empty: a block, an attribute, or a component's braces.
fn owner(open: Cursor) -> Option<Range<usize>> {
    let (word, outer) = (open.previous(), open.parent());
    if word.is_any(&["input", "output"]) && open.is("(") {
        return outer.map(|bracket| bracket.previous().start()..bracket.partner().end());
    }
    if word.is_any(&BLOCKS) {
        return Some(with_its_separator(
            open.file,
            word.with_attributes().start()..open.partner().end(),
        ));
    }
    outer?.previous().is("components").then(|| open.start()..open.partner().end())
}

/// The lines of these bytes, and a blank one beside them that would no longer part anything.
fn whole_lines(file: &File, bytes: Range<usize>) -> Range<usize> {
    let (start, end) = (file.line_start(bytes.start), file.next_line(bytes.end));
    let above = (start > file.whole().start).then(|| file.line_start(start - 1));
    let text_above = above.map(|above| file.text[above..start].trim());
    let text_below = (end < file.text.len()).then(|| file.text[end..file.next_line(end)].trim());
    if text_below == Some("")
        && text_above.is_none_or(|text| text.is_empty() || text.ends_with('{'))
    {
        start..file.next_line(end)
    } else if text_above == Some("") && text_below.is_none_or(|text| text.starts_with('}')) {
        above.unwrap_or(start)..end
    } else {
        start..end
    }
}
