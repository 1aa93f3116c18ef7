//! Reads values whose parts may or may not have blanks between them, such as `{(0, 1)..(2,3)}`.

use devs_files::error::quote;

use super::words::{Read, Word, refuse};
use crate::structure::problem::Span;

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    /// What is left of the present word. It is empty only at the end.
    rest: Word<'a>,
    later: &'a [Word<'a>],
    /// Where the last thing taken ends.
    pub(super) end: usize,
}

impl<'a> Scanner<'a> {
    /// With no words, errors point at `start`.
    pub(super) fn new(words: &'a [Word<'a>], start: usize) -> Self {
        let mut scanner = Self { rest: Word { text: "", start }, later: words, end: start };
        scanner.take(0);
        scanner
    }

    pub(super) fn rest(&self) -> Word<'a> {
        self.rest
    }

    pub(super) fn is_done(&self) -> bool {
        self.rest.text.is_empty()
    }

    pub(super) fn take(&mut self, length: usize) -> Word<'a> {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        self.end = taken.end();
        while let ("", [next, later @ ..]) = (self.rest.text, self.later) {
            (self.rest, self.later) = (*next, later);
        }
        taken
    }

    /// It stops at the end of a word.
    pub(super) fn take_while(&mut self, test: impl Fn(char) -> bool) -> Word<'a> {
        self.take(self.rest.split_while(test).0.text.len())
    }

    pub(super) fn sees(&self, text: &str) -> bool {
        self.rest.text.starts_with(text)
    }

    /// Takes `text` if it comes next.
    pub(super) fn accept(&mut self, text: &str) -> bool {
        self.sees(text) && !self.take(text.len()).text.is_empty()
    }

    pub(super) fn expect(&mut self, text: &str) -> Read<()> {
        if self.accept(text) { Ok(()) } else { self.unexpected(&format!("`{text}`")) }
    }

    pub(super) fn unexpected<T>(&self, wanted: &str) -> Read<T> {
        let found = if self.is_done() { "nothing more".to_owned() } else { quote(self.rest.text) };
        refuse(self.rest.span(), format!("expected {wanted}, found {found}"))
    }

    pub(super) fn integer(&mut self) -> Read<i32> {
        let sign = usize::from(self.sees("-") || self.sees("+"));
        let digits = self.rest.split_at(sign).1.split_while(|letter| letter.is_ascii_digit()).0;
        if digits.text.is_empty() {
            return self.unexpected("a whole number");
        }
        let word = self.take(sign + digits.text.len());
        word.text
            .parse()
            .or_else(|_| refuse(word.span(), format!("{} is too large", quote(word.text))))
    }

    /// Whole numbers between parentheses.
    pub(super) fn tuple(&mut self) -> Read<(Vec<i32>, Span)> {
        let start = self.rest.start;
        self.expect("(")?;
        let mut items = vec![self.integer()?];
        while self.accept(",") {
            items.push(self.integer()?);
        }
        self.expect(")")?;
        Ok((items, start..self.end))
    }

    /// Like [`tuple`](Self::tuple), with one number for each of so many axes.
    pub(super) fn coordinates(&mut self, axes: usize) -> Read<(Vec<i32>, Span)> {
        let (items, span) = self.tuple()?;
        if items.len() == axes {
            return Ok((items, span));
        }
        refuse(span, format!("the space has {axes} axes, and this has {}", items.len()))
    }
}
