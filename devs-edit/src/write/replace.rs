//! Replacing a piece of a file with typed text.

use std::ops::Range;

use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::{Done, added, draft::Draft};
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
        self.patch_differences(file, bytes.clone(), &text);

        let (line, indent) = (file.line(start), file.indent_before(start).len());
        self.then(|next| {
            let after = &next.project.picture;
            match added(&project.picture.slips, &after.slips) {
                Some(slip) if must_parse => {
                    let position =
                        next.project.files.get(path).filter(|_| slip.source.file == path).and_then(
                            |file| {
                                let lines = slip
                                    .source
                                    .line
                                    .checked_sub(line)
                                    .filter(|&it| it <= text.matches('\n').count())?;
                                let from = if lines == 0 {
                                    start
                                } else {
                                    file.line_start(slip.source.start) + indent
                                };
                                Some((
                                    lines + 1,
                                    file.text
                                        .get(from..slip.source.start)
                                        .map_or(0, |it| it.chars().count())
                                        + 1,
                                ))
                            },
                        );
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

    /// Patches only the lines that differ, and of those only the part that does.
    fn patch_differences(&mut self, file: &'a File, bytes: Range<usize>, text: &str) {
        let indent = file.indent_before(bytes.start);
        let lines = |text: &str| -> Vec<String> {
            let lines = text.split_inclusive('\n').enumerate();
            lines
                .map(|(number, line)| {
                    if number == 0 || line == "\n" {
                        line.into()
                    } else {
                        format!("{indent}{line}")
                    }
                })
                .collect()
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

/// The number of bytes for which two texts agree.
fn shared(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).map(|(letter, _)| letter.len_utf8()).sum()
}
