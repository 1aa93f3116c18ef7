//! Splits a `.ma` file into sections, keys and values. It is a stream of words, not of lines.

use devs_files::{
    cdpp::{is_blank, uncommented},
    error::quote,
};
use indexmap::IndexMap;

use super::words::{Problems, Word};
use crate::structure::problem::Problem;

/// All that stands under one name, which may head several parts of the file.
#[derive(Debug)]
pub(super) struct Section<'a> {
    pub(super) name: Word<'a>,
    /// The comment on the line of its first heading.
    pub(super) doc: &'a str,
    pub(super) entries: Vec<Entry<'a>>,
    pub(super) comments: Vec<Comment<'a>>,
}

/// `key : values`.
#[derive(Debug)]
pub(super) struct Entry<'a> {
    pub(super) key: Word<'a>,
    pub(super) values: Vec<Word<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Comment<'a> {
    /// With its marker.
    pub(super) word: Word<'a>,
    pub(super) line_start: usize,
    /// The number of the entry that it follows.
    pub(super) after: Option<usize>,
}

/// By their names in lower case.
pub(super) type Sections<'a> = IndexMap<String, Section<'a>>;

impl<'a> Section<'a> {
    pub(super) fn entries(&self, key: &str) -> impl Iterator<Item = &Entry<'a>> {
        self.entries.iter().filter(move |entry| entry.key.is(key))
    }

    pub(super) fn values(&self, key: &str) -> impl Iterator<Item = Word<'a>> {
        self.entries(key).flat_map(|entry| &entry.values).copied()
    }

    /// The value of a key that takes one. CD++ reads the first and passes over the others.
    pub(super) fn value(&self, key: &str, problems: &mut Problems) -> Option<Word<'a>> {
        let mut values = self.values(key);
        let first = values.next()?;
        if let Some(other) = values.find(|other| !other.is(first.text)) {
            let [first, shown] = [first, other].map(|word| quote(word.text));
            let message =
                format!("`{key}` takes one value, so it is {first}, and {shown} is ignored");
            problems.push(Problem::warning(other.span(), message));
        }
        Some(first)
    }

    /// Warns of each key that is not among the `known` ones of this kind of section.
    pub(super) fn check_keys(&self, what: &str, known: &[&str], problems: &mut Problems) {
        let keys = self.entries.iter().map(|entry| entry.key);
        for key in keys.filter(|key| !known.iter().any(|known| key.is(known))) {
            let [shown, name] = [key, self.name].map(|word| quote(word.text));
            let message = format!("{shown} means nothing in the {what} {name}, and is ignored");
            let hint = devs_rules::suggestion(key.text, "keys", known.iter().copied());
            problems.push(Problem::warning(key.span(), message).hint(hint));
        }
    }
}

impl<'a> Comment<'a> {
    pub(super) fn text(self) -> &'a str {
        self.word.text.trim_start_matches(['%', '#', '/']).trim()
    }
}

#[derive(Clone, Copy)]
enum Token<'a> {
    /// With the comment on its line.
    Heading(Word<'a>, &'a str),
    Word(Word<'a>),
    Colon(Word<'a>),
    Comment(Comment<'a>),
}

pub(super) fn split<'a>(text: Word<'a>, problems: &mut Problems) -> Sections<'a> {
    let mut sections = Sections::new();
    let (mut current, mut has_key, mut is_astray) = (None, false, false);
    let mut tokens = tokens(text).into_iter().peekable();
    while let Some(token) = tokens.next() {
        let word = match token {
            Token::Heading(name, doc) => {
                let section = sections.entry(name.folded());
                (current, has_key, is_astray) = (Some(section.index()), false, false);
                section.or_insert(Section { name, doc, entries: Vec::new(), comments: Vec::new() });
                continue;
            }
            Token::Comment(comment) => {
                if let Some(section) = current.map(|number| &mut sections[number]) {
                    let after = has_key.then(|| section.entries.len() - 1);
                    section.comments.push(Comment { after, ..comment });
                }
                continue;
            }
            Token::Colon(colon) => {
                problems.push(Problem::warning(
                    colon.span(),
                    "this `:` follows no key, and is ignored",
                ));
                continue;
            }
            Token::Word(word) => word,
        };
        let is_key = tokens.next_if(|next| matches!(next, Token::Colon(_))).is_some();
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

fn tokens(text: Word<'_>) -> Vec<Token<'_>> {
    let (mut tokens, mut comments) = (Vec::new(), Vec::new());
    for line in text.lines() {
        let (code, comment) = line.split_at(uncommented(line.text).len());
        let comment = Comment { word: comment.trim(), line_start: line.start, after: None };
        let mut rest = code.trim();
        while !rest.text.is_empty() {
            let (token, length) = token(rest, comment.text());
            // A comment must not come between a key and its colon on the next line.
            if !matches!(token, Token::Colon(_)) {
                tokens.append(&mut comments);
            }
            tokens.push(token);
            rest = rest.split_at(length).1.trim();
        }
        comments.extend((!comment.word.text.is_empty()).then_some(Token::Comment(comment)));
    }
    tokens.append(&mut comments);
    tokens
}

/// The token that `rest` starts with, and its length.
fn token<'a>(rest: Word<'a>, comment: &'a str) -> (Token<'a>, usize) {
    if rest.text.starts_with(":=") {
        return (Token::Word(rest.split_at(2).0), 2);
    }
    if rest.text.starts_with(':') {
        return (Token::Colon(rest.split_at(1).0), 1);
    }
    // `[1, 2]` is a tuple, which later versions of CD++ allow as a value.
    if let Some(inner) = rest.text.strip_prefix('[')
        && let Some(length) = inner.find(['[', ']', ',']).filter(|&at| inner[at..].starts_with(']'))
    {
        return (Token::Heading(rest.split_at(1).1.split_at(length).0.trim(), comment), length + 2);
    }
    // A number before a colon starts a time, and is no key.
    let name = rest.split_while(|letter| !is_blank(letter) && letter != ':').0.text;
    let is_number = name.chars().all(|letter| letter.is_ascii_digit() || "+-.".contains(letter));
    let length = if is_number { time_length(rest.text, name.len()) } else { name.len() };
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
