//! Splits a `.ma` file into sections, keys and values. It is a stream of words, not of lines.

use devs_files::{
    cdpp::{is_blank, uncommented},
    error::quote,
};
use indexmap::IndexMap;

use crate::structure::problem::{Problem, Span};

/// A piece of the file, and the byte at which it starts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Word<'a> {
    pub(super) text: &'a str,
    pub(super) start: usize,
}

/// All that stands under one name, which may head several parts of the file.
#[derive(Debug)]
pub(super) struct Section<'a> {
    pub(super) name: Word<'a>,
    /// The comment on the line of its first heading.
    pub(super) comment: &'a str,
    pub(super) entries: Vec<Entry<'a>>,
}

/// `key : values`.
#[derive(Debug)]
pub(super) struct Entry<'a> {
    pub(super) key: Word<'a>,
    pub(super) values: Vec<Word<'a>>,
}

/// By their names in lower case.
pub(super) type Sections<'a> = IndexMap<String, Section<'a>>;

impl<'a> Word<'a> {
    pub(super) fn span(self) -> Span {
        self.start..self.start + self.text.len()
    }

    /// The form in which names are compared.
    pub(super) fn folded(self) -> String {
        self.text.to_lowercase()
    }

    pub(super) fn split_at(self, length: usize) -> (Self, Self) {
        let (head, tail) = self.text.split_at(length);
        (Self { text: head, ..self }, Self { text: tail, start: self.start + length })
    }

    fn trim(self) -> Self {
        let (_, rest) =
            self.split_at(self.text.len() - self.text.trim_start_matches(is_blank).len());
        Self { text: rest.text.trim_end_matches(is_blank), ..rest }
    }
}

impl<'a> Section<'a> {
    pub(super) fn entries(&self, key: &str) -> impl Iterator<Item = &Entry<'a>> {
        self.entries.iter().filter(move |entry| entry.key.text.eq_ignore_ascii_case(key))
    }

    pub(super) fn values(&self, key: &str) -> impl Iterator<Item = Word<'a>> {
        self.entries(key).flat_map(|entry| &entry.values).copied()
    }
}

#[derive(Clone, Copy)]
enum Token<'a> {
    /// With the comment on its line.
    Heading(Word<'a>, &'a str),
    Word(Word<'a>),
    Colon,
}

pub(super) fn split<'a>(text: &'a str, problems: &mut Vec<Problem<Span>>) -> Sections<'a> {
    let mut sections = Sections::new();
    let (mut current, mut has_key, mut is_astray) = (None, false, false);
    let mut tokens = tokens(text, problems).into_iter().peekable();
    while let Some(token) = tokens.next() {
        let word = match token {
            Token::Heading(name, comment) => {
                let section = sections.entry(name.folded());
                (current, has_key, is_astray) = (Some(section.index()), false, false);
                section.or_insert(Section { name, comment, entries: Vec::new() });
                continue;
            }
            Token::Word(word) => word,
            Token::Colon => continue,
        };
        let is_key = tokens.next_if(|next| matches!(next, Token::Colon)).is_some();
        match current.map(|number| &mut sections[number].entries) {
            Some(entries) if is_key => {
                entries.push(Entry { key: word, values: Vec::new() });
                has_key = true;
            }
            Some(entries) if has_key => {
                entries.last_mut().into_iter().for_each(|last| last.values.push(word))
            }
            _ if std::mem::replace(&mut is_astray, true) => {}
            _ => {
                let place = if current.is_some() { "key" } else { "section" };
                let message =
                    format!("the text from {} to the first {place} is ignored", quote(word.text));
                problems
                    .push(Problem::warning(word.span(), message).hint("a comment starts with `%`"));
            }
        }
    }
    sections
}

fn tokens<'a>(text: &'a str, problems: &mut Vec<Problem<Span>>) -> Vec<Token<'a>> {
    let (mut tokens, mut start, mut has_macros) = (Vec::new(), 0, false);
    for line in text.split_inclusive('\n') {
        let (code, comment) = Word { text: line, start }.split_at(uncommented(line).len());
        start += line.len();
        if is_macro(comment.text) && !std::mem::replace(&mut has_macros, true) {
            let message = "macros and macro includes (`#include`, `#macro`) are not supported";
            let hint = "write each macro's text in its place, and remove the `#include`";
            problems.push(Problem::error(comment.trim().span(), message).hint(hint));
        }
        let mut rest = code.trim();
        while !rest.text.is_empty() {
            let (token, length) =
                token(rest, comment.text.trim_start_matches(['%', '#', '/']).trim());
            tokens.push(token);
            rest = rest.split_at(length).1.trim();
        }
    }
    tokens
}

/// The token that `rest` starts with, and its length.
fn token<'a>(rest: Word<'a>, comment: &'a str) -> (Token<'a>, usize) {
    let end_of = |stop: &dyn Fn(char) -> bool| rest.text.find(stop).unwrap_or(rest.text.len());
    if rest.text.starts_with(':') {
        return (Token::Colon, 1);
    }
    // `[1, 2]` is a tuple, which later versions of CD++ allow as a value.
    if let Some(inner) = rest.text.strip_prefix('[')
        && let Some(length) = inner.find(['[', ']', ',']).filter(|&at| inner[at..].starts_with(']'))
    {
        return (Token::Heading(rest.split_at(1).1.split_at(length).0.trim(), comment), length + 2);
    }
    // A number before a colon starts a time, and is no key.
    let name = end_of(&|letter| is_blank(letter) || letter == ':');
    let is_number =
        rest.text[..name].chars().all(|letter| letter.is_ascii_digit() || "+-.".contains(letter));
    let length = if is_number { time_length(rest.text, name) } else { name };
    (Token::Word(rest.split_at(length).0), length)
}

/// Extends a first field of this length over each further colon and field.
fn time_length(text: &str, mut length: usize) -> usize {
    while let Some(after) = text[length..].trim_start_matches(is_blank).strip_prefix(':') {
        let field = after.trim_start_matches(is_blank);
        let rest =
            field.trim_start_matches(|letter: char| letter.is_ascii_digit() || letter == '.');
        length = text.len() - if rest.len() < field.len() { rest.len() } else { after.len() };
    }
    length
}

/// `#macro(name)` is a directive, and `# macro economics` a comment.
fn is_macro(comment: &str) -> bool {
    let Some(rest) = comment.strip_prefix('#') else { return false };
    let (word, after) = rest
        .split_at(rest.find(|letter: char| !letter.is_ascii_alphabetic()).unwrap_or(rest.len()));
    let is_known =
        ["include", "macro", "beginmacro"].iter().any(|known| word.eq_ignore_ascii_case(known));
    is_known && after.trim_start().starts_with(['(', '"', '<'])
}
