//! Pieces of text that know their place, and the problems found in them.

use devs_files::cdpp::is_blank;

use crate::structure::problem::{Problem, Span};

pub(super) type Problems = Vec<Problem<Span>>;

/// What a step of reading gives, or the error that ends it.
pub(super) type Read<T> = Result<T, Box<Problem<Span>>>;

/// A piece of a file, and the place at which it starts.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Word<'a> {
    pub(super) text: &'a str,
    pub(super) start: usize,
}

impl<'a> Word<'a> {
    pub(super) fn span(self) -> Span {
        self.start..self.end()
    }

    pub(super) fn end(self) -> usize {
        self.start + self.text.len()
    }

    /// The form in which names are compared.
    pub(super) fn folded(self) -> String {
        self.text.to_lowercase()
    }

    pub(super) fn is(self, name: &str) -> bool {
        self.text.eq_ignore_ascii_case(name)
    }

    pub(super) fn split_at(self, length: usize) -> (Self, Self) {
        let (head, tail) = self.text.split_at(length);
        (Self { text: head, ..self }, Self { text: tail, start: self.start + length })
    }

    /// What stands before the first `separator`, and after it.
    pub(super) fn split_once(self, separator: char) -> Option<(Self, Self)> {
        let (before, rest) = self.split_at(self.text.find(separator)?);
        Some((before, rest.split_at(separator.len_utf8()).1))
    }

    /// The longest start whose characters all pass the test, and the rest.
    pub(super) fn split_while(self, test: impl Fn(char) -> bool) -> (Self, Self) {
        self.split_at(self.text.len() - self.text.trim_start_matches(test).len())
    }

    pub(super) fn trim(self) -> Self {
        let rest = self.split_while(is_blank).1;
        Self { text: rest.text.trim_end_matches(is_blank), ..rest }
    }

    /// Each line, with its line feed if it has one.
    pub(super) fn lines(self) -> impl Iterator<Item = Word<'a>> {
        self.text.split_inclusive('\n').scan(self.start, |next, text| {
            Some(Word { text, start: std::mem::replace(next, *next + text.len()) })
        })
    }

    /// The parts between blanks.
    pub(super) fn words(self) -> impl Iterator<Item = Word<'a>> {
        let mut rest = self;
        std::iter::from_fn(move || {
            let word;
            (word, rest) = rest.split_while(is_blank).1.split_while(|letter| !is_blank(letter));
            (!word.text.is_empty()).then_some(word)
        })
    }
}

pub(super) fn refuse<T>(span: Span, message: impl Into<String>) -> Read<T> {
    Err(Problem::error(span, message).into())
}

pub(super) fn refuse_with<T>(
    span: Span,
    message: impl Into<String>,
    hint: impl Into<String>,
) -> Read<T> {
    Err(Problem::error(span, message).hint(hint).into())
}

/// Keeps the error of a step, so that reading can go on and find more.
pub(super) fn noted<T>(read: Read<T>, problems: &mut Problems) -> Option<T> {
    read.map_err(|problem| problems.push(*problem)).ok()
}
