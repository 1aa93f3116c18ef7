//! Replacing a piece of a file with typed text.

use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::{
    Done, added,
    draft::{Draft, reindented},
    lists::{is_last_on_line, with_its_separator},
};
use crate::{
    Refusal,
    change::refuse,
    file::{BYTE_ORDER_MARK, File},
};

impl<'a> Draft<'a> {
    pub fn replace_text(
        &mut self,
        path: &str,
        bytes: Range<usize>,
        text: &str,
        must_parse: bool,
    ) -> Done {
        let project = self.project;
        let file = project.files.get(path).map(|file| &**file).or(project.other_files.get(path));
        let Some(file) = file else { refuse!("{path} is no file of this project") };
        if file.text.get(bytes.clone()).is_none() {
            refuse!("{path} has no text from byte {} to byte {}", bytes.start, bytes.end);
        }
        let start = bytes.start.max(file.whole().start);
        let bytes = start..bytes.end.max(start);
        let text = text.trim_start_matches(BYTE_ORDER_MARK).replace("\r\n", "\n");
        if must_parse && file.at(bytes.end).kind().is_some() {
            self.patch_entry(file, bytes.clone(), &text);
        } else {
            self.patch_differences(file, bytes.clone(), &text);
        }

        self.then(|next| {
            let after = &next.project.picture;
            match added(&project.picture.slips, &after.slips) {
                Some(slip) if must_parse => {
                    let file = next.project.files.get(path).filter(|_| slip.source.file == path);
                    let position = file
                        .and_then(|file| position(file, start, slip.source.start))
                        .filter(|&(line, _)| line <= text.split('\n').count());
                    return Err(Refusal { message: slip.message.clone(), position });
                }
                Some(_) => {}
                None => {
                    // A name that was there before is known in a way that the tokens may not show.
                    let mut known: Vec<_> = file.tokens(bytes).map(|it| it.text()).collect();
                    let model =
                        after.place(path, start).and_then(|place| after.model(&place.model));
                    known.extend(
                        model.iter().flat_map(|it| &it.generics).map(|it| it.name.as_str()),
                    );
                    if let Some(module) = next.project.types.names.module_at(path, start) {
                        next.import_into(module, &text, &known, None);
                    }
                }
            }
            Ok(())
        })
    }

    /// An excerpt lacks the `,` or `;` after it. So one that is typed is dropped, and a comment at
    /// the end goes after that of the file, where it hides no code.
    fn patch_entry(&mut self, file: &'a File, bytes: Range<usize>, text: &str) {
        let typed = File::of_text(text);
        let last = typed.before(text.len());
        let end = with_its_separator(file, bytes.clone()).end;
        let is_separator = end > bytes.end && last.is(file.before(end).text());
        let code = &text[..if is_separator { last.start() } else { last.end() }];
        self.patch_differences(file, bytes, code);

        let (comment, indent) = (text[last.end()..].trim_end(), file.indent(end));
        self.write(file, end..end, comment);
        if !comment.is_empty() && !is_last_on_line(file, end) {
            self.insert(file, end, [file.newline(end), indent].concat());
        }
    }

    /// Patches only the lines that differ, and of those only the part that does.
    fn patch_differences(&mut self, file: &'a File, bytes: Range<usize>, text: &str) {
        let indent = file.indent_before(bytes.start);
        let lines = |text: &str| {
            reindented(text, |number, line| [if number == 0 { "" } else { indent }, line].concat())
        };
        let (old, new) = (lines(&file.dedented(bytes.clone())), lines(text));
        let ends = file.text[bytes.clone()].match_indices('\n').map(|(at, _)| bytes.start + at + 1);
        let starts: Vec<_> = std::iter::once(bytes.start).chain(ends).chain([bytes.end]).collect();
        // Indentation after the last line break is in neither text.
        let starts = |line: usize| {
            if line == old.len() && line > 0 && !old[line - 1].ends_with('\n') {
                bytes.end
            } else {
                starts[line]
            }
        };
        for step in capture_diff_slices(Algorithm::Myers, &old, &new) {
            if step.tag() == DiffTag::Equal {
                continue;
            }
            let bytes = starts(step.old_range().start)..starts(step.old_range().end);
            let new = new[step.new_range()].concat().replace('\n', file.newline(bytes.start));
            let old = &file.text[bytes.clone()];
            let head = shared(old.chars(), new.chars());
            let tail = shared(old[head..].chars().rev(), new[head..].chars().rev());
            self.patch(file, bytes.start + head..bytes.end - tail, &new[head..new.len() - tail]);
        }
    }
}

/// The line and the column of `byte`, from 1, in an excerpt that begins at `start`.
fn position(file: &File, start: usize, byte: usize) -> Option<(usize, usize)> {
    let above = file.dedented(start..Some(byte).filter(|&it| it >= start)?);
    Some((above.split('\n').count(), above.rsplit('\n').next()?.chars().count() + 1))
}

/// The number of bytes for which two texts agree.
fn shared(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).map(|(letter, _)| letter.len_utf8()).sum()
}
