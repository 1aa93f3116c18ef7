//! Tokens as the modeller wrote them, for messages and for the description.

use proc_macro2::{Delimiter, LineColumn, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ImplItemFn;

/// The tokens on one line, with a space wherever the source had one.
pub fn text_of(tokens: impl ToTokens) -> String {
    let mut printer = Printer::default();
    printer.stream(tokens.into_token_stream());
    printer.text
}

/// A method with its layout and comments, where the compiler has kept them.
pub fn source_of(method: &ImplItemFn) -> String {
    let written = method.block.brace_token.span.join().source_text();
    let body =
        written.filter(|body| body.starts_with('{')).unwrap_or_else(|| text_of(&method.block));
    let last = body.lines().next_back().unwrap_or_default();
    let indent = &last[..last.len() - last.trim_start().len()];
    let lines: Vec<_> =
        body.lines().map(|line| line.strip_prefix(indent).unwrap_or(line)).collect();
    format!("{} {}", text_of(&method.sig), lines.join("\n"))
}

#[derive(Default)]
struct Printer {
    text: String,
    end: Option<LineColumn>,
    joined: bool,
}

impl Printer {
    fn stream(&mut self, tokens: TokenStream) {
        for token in tokens {
            let TokenTree::Group(group) = &token else {
                self.token(&token.to_string(), token.span());
                self.joined =
                    matches!(token, TokenTree::Punct(mark) if mark.spacing() == Spacing::Joint);
                continue;
            };
            let (open, close) = match group.delimiter() {
                Delimiter::Parenthesis => ("(", ")"),
                Delimiter::Bracket => ("[", "]"),
                Delimiter::Brace => ("{", "}"),
                Delimiter::None => {
                    self.stream(group.stream());
                    continue;
                }
            };
            self.token(open, group.span_open());
            self.stream(group.stream());
            self.token(close, group.span_close());
        }
    }

    fn token(&mut self, text: &str, span: Span) {
        let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        let words = self.text.ends_with(is_word) && text.starts_with(is_word);
        let tight = self.joined
            || self.end == Some(span.start())
            || self.text.ends_with(['(', '['])
            || self.text.ends_with("::")
            || matches!(text, ")" | "]" | "," | ";" | ":");
        if !self.text.is_empty() && (words || !tight) {
            self.text.push(' ');
        }
        self.text.push_str(text);
        (self.end, self.joined) = (Some(span.end()), false);
    }
}
