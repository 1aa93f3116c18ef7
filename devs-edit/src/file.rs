//! A source file: its lines, and its tokens as plain data that outlives the parser.

use std::ops::Range;

use proc_macro2::{TokenStream, TokenTree};

use crate::picture::Excerpt;

pub const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Word,
    Mark,
    Literal,
    Doc,
    Open,
    Close,
}

struct Token {
    kind: Kind,
    bytes: Range<usize>,
    /// The other bracket of a pair. Any other token is its own partner.
    partner: usize,
    /// The opening bracket of the group that it is in.
    parent: Option<usize>,
}

pub struct File {
    pub path: String,
    pub text: String,
    line_starts: Vec<usize>,
    tokens: Vec<Token>,
}

/// A token in its file. One before the first or after the last has no text.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub file: &'a File,
    index: usize,
}

impl File {
    /// The spans of `tokens` are bytes of `text`.
    pub fn new(path: &str, text: &str, tokens: TokenStream) -> Self {
        let first = if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len_utf8() } else { 0 };
        let later = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = std::iter::once(first).chain(later).collect();
        let mut file =
            Self { path: path.into(), text: text.into(), line_starts, tokens: Vec::new() };
        file.flatten(tokens, None);
        file
    }

    /// A piece of Rust that stands in no file.
    pub fn of_text(text: &str) -> Self {
        Self::new("", text, text.parse().unwrap_or_default())
    }

    fn flatten(&mut self, tokens: TokenStream, parent: Option<usize>) {
        let mut tokens = tokens.into_iter();
        while let Some(token) = tokens.next() {
            let (index, mut bytes) = (self.tokens.len(), token.span().byte_range());
            let kind = match token {
                TokenTree::Group(group) => {
                    let (open, close) = (bytes.start..bytes.start + 1, bytes.end - 1..bytes.end);
                    self.tokens.push(Token {
                        kind: Kind::Open,
                        bytes: open,
                        partner: index,
                        parent,
                    });
                    self.flatten(group.stream(), Some(index));
                    self.tokens[index].partner = self.tokens.len();
                    bytes = close;
                    Kind::Close
                }
                // The lexer spells a doc comment as an attribute, all of it with the comment's span.
                TokenTree::Punct(mark) if mark.as_char() == '#' && bytes.len() > 1 => {
                    tokens.find(|token| matches!(token, TokenTree::Group(_)));
                    bytes.end = bytes.start + self.text[bytes.clone()].trim_end_matches('\r').len();
                    Kind::Doc
                }
                TokenTree::Punct(_) => Kind::Mark,
                TokenTree::Ident(_) => Kind::Word,
                TokenTree::Literal(_) => Kind::Literal,
            };
            self.tokens.push(Token { kind, bytes, partner: index, parent });
        }
    }

    /// The first token that starts at `byte` or later.
    pub fn at(&self, byte: usize) -> Cursor<'_> {
        Cursor { file: self, index: self.tokens.partition_point(|token| token.bytes.start < byte) }
    }

    /// The last token that starts before `byte`.
    pub fn before(&self, byte: usize) -> Cursor<'_> {
        self.at(byte).previous()
    }

    /// The tokens that start in these bytes, at any depth.
    pub fn tokens(&self, bytes: Range<usize>) -> impl Iterator<Item = Cursor<'_>> {
        (self.at(bytes.start).index..self.at(bytes.end).index)
            .map(|index| Cursor { file: self, index })
    }

    pub fn whole(&self) -> Range<usize> {
        self.line_starts[0]..self.text.len()
    }

    /// The number of the line that holds `byte`, from 1.
    pub fn line(&self, byte: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= byte).max(1)
    }

    pub fn line_start(&self, byte: usize) -> usize {
        self.line_starts[self.line(byte) - 1].min(byte)
    }

    pub fn next_line(&self, byte: usize) -> usize {
        self.line_starts.get(self.line(byte)).copied().unwrap_or(self.text.len())
    }

    /// Where the line's text ends, before any line break.
    pub fn line_end(&self, byte: usize) -> usize {
        byte + self.text[byte..self.next_line(byte)].trim_end_matches(['\r', '\n']).len()
    }

    pub fn indent(&self, byte: usize) -> &str {
        let line = &self.text[self.line_start(byte)..];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// As much of the line's indentation as lies before `byte`.
    pub fn indent_before(&self, byte: usize) -> &str {
        let indent = self.indent(byte);
        &indent[..indent.len().min(byte - self.line_start(byte))]
    }

    pub fn starts_line(&self, byte: usize) -> bool {
        self.text[self.line_start(byte)..byte].trim().is_empty()
    }

    pub fn ends_line(&self, byte: usize) -> bool {
        self.text[byte..self.next_line(byte)].trim().is_empty()
    }

    /// The line break in use around `byte`.
    pub fn newline(&self, byte: usize) -> &'static str {
        let until = &self.text[..self.next_line(byte)];
        if until.rfind('\n').is_some_and(|at| until[..at].ends_with('\r')) { "\r\n" } else { "\n" }
    }

    /// One level of indentation.
    pub fn indent_unit(&self) -> &str {
        let opens = self.tokens(self.whole()).filter(|it| it.is("{") && self.ends_line(it.end()));
        let mut units = opens.filter_map(|open| {
            self.indent(open.next().start()).strip_prefix(self.indent(open.start()))
        });
        units.find(|unit| !unit.is_empty()).unwrap_or("    ")
    }

    /// The lines of these bytes, with their ends, and whether each goes on with a string. The space
    /// at the start of such a line is part of a value, and no indentation.
    pub fn lines(&self, bytes: Range<usize>) -> impl Iterator<Item = (&str, bool)> {
        let mut start = bytes.start;
        self.text[bytes].split_inclusive('\n').map(move |line| {
            let token = self.before(start);
            let is_in_string = token.kind() == Some(Kind::Literal) && start < token.end();
            start += line.len();
            (line, is_in_string)
        })
    }

    /// These bytes with `\n` for line ends, and later lines less the indentation of the first.
    pub fn dedented(&self, bytes: Range<usize>) -> String {
        let indent = self.indent_before(bytes.start);
        let lines = self.lines(bytes).enumerate().map(|(number, (line, is_in_string))| {
            line.strip_prefix(indent).filter(|_| number > 0 && !is_in_string).unwrap_or(line)
        });
        lines.collect::<String>().replace("\r\n", "\n")
    }

    pub fn excerpt(&self, bytes: Range<usize>) -> Excerpt {
        Excerpt {
            file: self.path.clone(),
            start: bytes.start,
            end: bytes.end,
            line: self.line(bytes.start),
            indent: self.indent_before(bytes.start).len(),
            text: self.dedented(bytes),
        }
    }
}

impl<'a> Cursor<'a> {
    fn token(self) -> Option<&'a Token> {
        self.file.tokens.get(self.index)
    }

    fn to(self, index: usize) -> Self {
        Self { index, ..self }
    }

    pub fn kind(self) -> Option<Kind> {
        self.token().map(|token| token.kind)
    }

    pub fn bytes(self) -> Range<usize> {
        let end = self.file.text.len();
        self.token().map_or(end..end, |token| token.bytes.clone())
    }

    pub fn start(self) -> usize {
        self.bytes().start
    }

    pub fn end(self) -> usize {
        self.bytes().end
    }

    /// Without the `r#` of a raw name.
    pub fn text(self) -> &'a str {
        let text = &self.file.text[self.bytes()];
        if self.is_word() { text.trim_start_matches("r#") } else { text }
    }

    pub fn is(self, text: &str) -> bool {
        self.text() == text
    }

    pub fn is_any(self, texts: &[&str]) -> bool {
        texts.contains(&self.text())
    }

    pub fn is_word(self) -> bool {
        self.kind() == Some(Kind::Word)
    }

    /// Whether these marks, such as `::`, start here.
    pub fn starts(self, marks: &str) -> bool {
        self.file.text[self.start()..].starts_with(marks)
    }

    /// Whether these marks come just before it.
    pub fn follows(self, marks: &str) -> bool {
        let before = self.previous();
        before.kind() == Some(Kind::Mark) && self.file.text[..before.end()].ends_with(marks)
    }

    pub fn next(self) -> Self {
        self.to(self.index.wrapping_add(1))
    }

    pub fn previous(self) -> Self {
        self.to(self.index.wrapping_sub(1))
    }

    pub fn partner(self) -> Self {
        self.token().map_or(self, |token| self.to(token.partner))
    }

    pub fn parent(self) -> Option<Self> {
        self.token()?.parent.map(|index| self.to(index))
    }

    /// This token and those after it in its group. A group among them is its opening bracket.
    pub fn onwards(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), |it| Some(it.partner().next()))
            .take_while(|it| it.kind().is_some_and(|kind| kind != Kind::Close))
    }

    /// What the group that opens here holds.
    pub fn children(self) -> impl Iterator<Item = Self> {
        self.next().onwards()
    }

    /// The bytes between this bracket and its partner.
    pub fn inside(self) -> Range<usize> {
        self.end()..self.partner().start()
    }

    /// The first of the doc comments, attributes and `pub` that stand before this token.
    pub fn with_attributes(mut self) -> Self {
        loop {
            let (before, outside) = (self.previous(), self.previous().partner().previous());
            self = match before.text() {
                "pub" => before,
                ")" if outside.is("pub") => outside,
                "]" if outside.is("#") => outside,
                _ if before.is_outer_doc() => before,
                _ => return self,
            };
        }
    }

    /// The first token from here that is no doc comment, attribute or `pub`.
    pub fn past_attributes(mut self) -> Self {
        loop {
            self = match self.text() {
                "pub" | "#" if self.next().is_any(&["(", "["]) => self.next().partner().next(),
                "pub" => self.next(),
                _ if self.kind() == Some(Kind::Doc) => self.next(),
                _ => return self,
            };
        }
    }

    pub fn is_outer_doc(self) -> bool {
        self.kind() == Some(Kind::Doc) && !self.starts("//!") && !self.starts("/*!")
    }

    /// The names of the attributes that start here, such as the word `derive`.
    pub fn attributes(self) -> impl Iterator<Item = Self> {
        let end = self.past_attributes().start();
        let marks = self.onwards().take_while(move |it| it.start() < end).filter(|it| it.is("#"));
        marks.map(|mark| mark.next().next())
    }

    /// The word `word` in an attribute `name(..)` among those that start here.
    pub fn attribute_word(self, name: &str, word: &str) -> Option<Self> {
        let lists = self.attributes().filter(|it| it.is(name) && it.next().is("("));
        lists.flat_map(|it| it.next().children()).find(|it| it.is(word))
    }

    /// The first token of the path that ends in this word.
    pub fn path_start(mut self) -> Self {
        while self.follows("::") && self.previous().previous().previous().is_word() {
            self = self.previous().previous().previous();
        }
        self
    }

    /// The path that ends in this word, with the prefixes of a `use` tree.
    pub fn path(self) -> String {
        let start = self.path_start();
        let words = self.file.tokens(start.start()..self.end()).filter(|it| it.is_word());
        let path = words.map(Self::text).collect::<Vec<_>>().join("::");
        match start.parent().filter(|open| open.is("{") && open.follows("::")) {
            Some(open) => format!("{}::{path}", open.previous().previous().previous().path()),
            None => path,
        }
    }
}
