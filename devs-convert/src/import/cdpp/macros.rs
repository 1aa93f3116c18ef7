//! Replaces each `#macro(name)` by the text that an included file gives it.

use std::{collections::HashMap, rc::Rc};

use devs_files::{cdpp::is_blank, error::quote};

use super::{
    folder::{self, Folder, Text},
    words::{Problems, Read, Word, noted, refuse, refuse_with},
};
use crate::structure::{
    files::Piece,
    problem::{Problem, Severity, Span},
};

const MOST_INCLUDES: usize = 1000;
const DEEPEST: usize = 32;
const MOST_USES: usize = 1_000_000;
const LONGEST_EXPANSION: usize = 16 << 20;

/// `#name(argument)`.
struct Directive<'a> {
    span: Span,
    name: Word<'a>,
    /// `None` if the parentheses are missing.
    argument: Option<Word<'a>>,
}

/// The model's text, without its includes and with its macros written out.
pub(super) fn expand(model: &Text, folder: &mut Folder, problems: &mut Problems) -> Read<Text> {
    if directives(model.whole()).all(|directive| directive.name.is("endmacro")) {
        return Ok(model.clone());
    }
    let mut included: Vec<Text> = Vec::new();
    let includes = directives(model.whole()).filter(|directive| directive.name.is("include"));
    for (number, directive) in includes.enumerate() {
        let name = directive.required()?;
        if number == MOST_INCLUDES {
            return refuse(
                name.span(),
                format!("there are more includes than the limit of {MOST_INCLUDES}"),
            );
        }
        match folder.open(name)? {
            Some(text) if included.iter().any(|earlier| earlier.start == text.start) => {}
            Some(text) => included.push(text),
            // CD++ opens the file only to look for a macro.
            None => {
                problems.push(Problem::new(Severity::Mendable, name.span(), folder::missing(name)))
            }
        }
    }
    let mut expansion = Expansion::default();
    for text in &included {
        noted(define(text.whole(), &mut expansion.macros, problems), problems);
    }
    expansion.copy(model.whole(), &mut Vec::new())?;
    let start = folder.files.add_expansion(expansion.pieces);
    Ok(Text { text: Rc::from(expansion.text), start })
}

/// Each macro's name and text, by its folded name.
type Macros<'a> = HashMap<String, (Word<'a>, Word<'a>)>;

fn define<'a>(file: Word<'a>, macros: &mut Macros<'a>, problems: &mut Problems) -> Read<()> {
    let mut open: Option<(Word, usize)> = None;
    for line in file.lines() {
        let Some(directive) = directives(line).find(|found| !found.name.is("macro")) else {
            continue;
        };
        match open {
            None if directive.name.is("beginmacro") => {
                open = Some((directive.required()?, line.end()))
            }
            Some((name, start)) if directive.name.is("endmacro") => {
                let body = file
                    .split_at(directive.span.start - file.start)
                    .0
                    .split_at(start - file.start)
                    .1;
                let &mut (first, first_body) = macros.entry(name.folded()).or_insert((name, body));
                if first_body.text.trim() != body.text.trim() {
                    let message = format!(
                        "the macro {} is defined twice, and the first counts",
                        quote(name.text)
                    );
                    problems.push(Problem::warning(name.span(), message).related(first.span()));
                }
                open = None;
            }
            _ => {}
        }
    }
    // CD++ minds only if the macro is used, and then it is reported as unknown.
    if let Some((name, _)) = open {
        let message = format!("the macro {} has no `#EndMacro`, and is ignored", quote(name.text));
        problems.push(Problem::warning(name.span(), message));
    }
    Ok(())
}

#[derive(Default)]
struct Expansion<'a> {
    macros: Macros<'a>,
    text: String,
    pieces: Vec<Piece>,
    uses: usize,
}

impl<'a> Expansion<'a> {
    /// `open` holds the uses of macros that lead here, the outermost first.
    fn copy(&mut self, source: Word<'a>, open: &mut Vec<(String, Span)>) -> Read<()> {
        let mut rest = source;
        for directive in directives(source).filter(|directive| !directive.name.is("endmacro")) {
            let (before, after) = rest.split_at(directive.span.start - rest.start);
            self.push(before, open)?;
            rest = after.split_at(directive.span.len()).1;
            if directive.name.is("beginmacro") {
                let hint = "define macros in a file of their own, each up to an `#EndMacro`, and `#include` it";
                return refuse_with(directive.span, "a macro cannot be defined here", hint);
            }
            if directive.name.is("macro") {
                let name = directive.required()?;
                let body = self.body(name, open)?;
                open.push((name.folded(), directive.span));
                self.copy(body, open)?;
                open.pop();
            }
        }
        self.push(rest, open)
    }

    fn body(&mut self, name: Word, open: &[(String, Span)]) -> Read<Word<'a>> {
        let (folded, shown) = (name.folded(), quote(name.text));
        let Some(&(_, body)) = self.macros.get(&folded) else {
            let mut known: Vec<_> = self.macros.values().map(|(name, _)| name.text).collect();
            known.sort_unstable();
            let hint = devs_rules::suggestion(name.text, "macros", known.into_iter());
            return refuse_with(
                name.span(),
                format!("no included file defines the macro {shown}"),
                hint,
            );
        };
        self.uses += 1;
        let message = if open.iter().any(|(outer, _)| *outer == folded) {
            format!("the macro {shown} uses itself")
        } else if open.len() == DEEPEST {
            format!("macros are nested deeper than the limit of {DEEPEST}")
        } else if self.uses > MOST_USES {
            format!("macros are used more often than the limit of {MOST_USES}")
        } else {
            return Ok(body);
        };
        refuse(name.span(), message)
    }

    fn push(&mut self, word: Word, open: &[(String, Span)]) -> Read<()> {
        let (start, used_at) = (self.text.len(), open.first().map(|(_, span)| span.clone()));
        if start + word.text.len() > LONGEST_EXPANSION {
            let limit = LONGEST_EXPANSION >> 20;
            let message = format!(
                "with its macros written out, the model is larger than the limit of {limit} MiB"
            );
            return refuse(used_at.unwrap_or(word.span()), message);
        }
        self.text += word.text;
        self.pieces.push(Piece { span: start..self.text.len(), copied_from: word.start, used_at });
        Ok(())
    }
}

impl<'a> Directive<'a> {
    fn required(&self) -> Read<Word<'a>> {
        let message = || format!("expected a name between parentheses after `#{}`", self.name.text);
        self.argument.map_or_else(|| refuse(self.span.clone(), message()), Ok)
    }
}

/// Those that are in no comment. `#macro(name)` is a directive, and `# macro economics` a comment.
fn directives(text: Word<'_>) -> impl Iterator<Item = Directive<'_>> {
    text.lines().flat_map(|line| {
        let mut rest = line.split_while(|letter| letter != '%').0;
        std::iter::from_fn(move || {
            let (before, after) = rest.split_once('#')?;
            let (name, after) = after.split_while(|letter| letter.is_ascii_alphabetic());
            let opening = after.split_while(is_blank).1;
            let takes_name = ["include", "macro", "beginmacro"].iter().any(|known| name.is(known));
            if !(name.is("endmacro") || takes_name && opening.text.starts_with(['(', '"', '<'])) {
                return None;
            }
            let enclosed =
                opening.text.starts_with('(').then(|| opening.split_at(1).1.split_once(')'));
            let (argument, after) = enclosed
                .flatten()
                .map_or((None, after), |(inner, after)| (Some(inner.trim()), after));
            // Without its `)`, each later directive would search the line again.
            rest = if argument.is_some() { after } else { Word::default() };
            Some(Directive { span: before.end()..after.start, name, argument })
        })
    })
}
