//! The patches of an edit in the making.
//!
//! New text is written with `\n` for line ends and a tab for each level of indentation.
//! [`laid_out`] turns those into what the file uses.

use std::{collections::BTreeSet, ops::Range};

use super::Done;
use crate::{
    Change, Patch, Project, Refusal,
    file::{Cursor, File},
    picture::Excerpt,
};

pub struct Draft<'a> {
    pub project: &'a Project,
    /// Bytes of the project as it was read, and their new text.
    patches: Vec<(&'a File, Range<usize>, String)>,
    /// Entries of lists. They go together at the end, as one may leave its list empty.
    pub doomed: Vec<Excerpt>,
    /// Each a module, and a path for it to import.
    pub imports: BTreeSet<(String, String)>,
    change: Change,
}

impl<'a> Draft<'a> {
    pub fn new(project: &'a Project) -> Self {
        let (patches, doomed, imports, change) = Default::default();
        Self { project, patches, doomed, imports, change }
    }

    pub fn patch(&mut self, file: &'a File, bytes: Range<usize>, text: impl Into<String>) {
        self.patches.push((file, bytes, text.into()));
    }

    pub fn insert(&mut self, file: &'a File, at: usize, text: impl Into<String>) {
        self.patch(file, at..at, text);
    }

    pub fn respell(&mut self, token: Cursor<'a>, text: impl Into<String>) {
        self.patch(token.file, token.bytes(), text);
    }

    /// Replaces bytes with text of any number of lines, which are indented like the first.
    pub fn write(&mut self, file: &'a File, bytes: Range<usize>, text: &str) {
        let text = laid_out(file, bytes.start, file.indent(bytes.start), text);
        self.patch(file, bytes, text);
    }

    /// Writes whole lines before a token, indented like it.
    pub fn write_above(&mut self, token: Cursor<'a>, lines: &str) {
        let (file, at) = (token.file, token.start());
        let text = laid_out(file, at, file.indent(at), lines);
        self.insert(file, at, text + file.indent(at));
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        let warning = warning.into();
        if !self.change.warnings.contains(&warning) {
            self.change.warnings.push(warning);
        }
    }

    pub fn made(&mut self, model: String) {
        self.change.model = Some(model);
    }

    /// Goes on with the project as the patches so far leave it. Only more such steps may follow.
    pub fn then(&mut self, step: impl FnOnce(&mut Draft) -> Done) -> Done {
        self.flush()?;
        let mut sources = self.project.sources.clone();
        sources.extend(self.change.apply(&sources)?);
        let project = self.project.reread(sources);
        let mut next = Draft::new(&project);
        step(&mut next)?;
        let Change { patches, warnings, .. } = next.finish()?;
        self.change.patches.extend(patches);
        warnings.into_iter().for_each(|warning| self.warn(warning));
        Ok(())
    }

    pub fn finish(mut self) -> Result<Change, Refusal> {
        self.flush()?;
        Ok(self.change)
    }

    fn flush(&mut self) -> Done {
        self.remove_doomed();
        // An import goes before a new item at the same place.
        let others = std::mem::take(&mut self.patches);
        self.write_imports();
        self.patches.extend(others);
        self.patches.sort_by_key(|(file, bytes, _)| {
            (&file.path, bytes.start, !bytes.is_empty(), !bytes.end)
        });

        let mut apart: Vec<(&File, Range<usize>, String)> = Vec::new();
        for (file, bytes, text) in self.patches.drain(..) {
            match apart
                .last_mut()
                .filter(|last| last.0.path == file.path && bytes.start < last.1.end)
            {
                None => apart.push((file, bytes, text)),
                Some((_, wider, _)) if bytes.end <= wider.end => {}
                Some((_, earlier, _)) if text.is_empty() => earlier.end = bytes.end,
                Some(_) => {
                    return Err(format!(
                        "line {} of {} needs a change by hand",
                        file.line(bytes.start),
                        file.path
                    )
                    .into());
                }
            }
        }
        // From the end backwards, so that no patch moves the place of the next.
        let patches = apart.into_iter().rev().map(|(file, bytes, new)| Patch {
            file: file.path.clone(),
            at: bytes.start,
            old: file.text[bytes].to_owned(),
            new,
        });
        self.change.patches.extend(patches.filter(|patch| patch.old != patch.new));
        Ok(())
    }
}

/// Text as the file would have it near the byte `at`, with `indent` before each later line.
pub fn laid_out(file: &File, at: usize, indent: &str, text: &str) -> String {
    let unit = file.indent_unit();
    let lines = reindented(&text.replace("\r\n", "\n"), |number, line| {
        let code = line.trim_start_matches('\t');
        let indent = if number == 0 || line.trim().is_empty() { "" } else { indent };
        format!("{indent}{}{code}", unit.repeat(line.len() - code.len()))
    });
    lines.concat().replace('\n', file.newline(at))
}

/// Each line one level further in.
pub fn indented(text: &str) -> String {
    reindented(text, |_, line| format!("\t{line}")).concat()
}

/// The lines of a text, with their ends. `indent` gets each that is neither empty nor within a
/// string, with its number from 0.
pub fn reindented(text: &str, indent: impl Fn(usize, &str) -> String) -> Vec<String> {
    let file = File::of_text(text);
    let lines = file.lines(0..text.len()).enumerate().map(|(number, (line, is_in_string))| {
        if is_in_string || line == "\n" { line.to_owned() } else { indent(number, line) }
    });
    lines.collect()
}

/// A doc comment, with its last line end.
pub fn doc_comment(doc: Option<&str>) -> String {
    let lines = doc.unwrap_or_default().split_terminator('\n').map(|line| line.replace('\r', ""));
    lines.map(|line| format!("/// {line}").trim_end().to_owned() + "\n").collect()
}
